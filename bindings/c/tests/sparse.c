/* Matrices that list their entries. */

#include "check.h"

/* [0, 5, 0; 0, 0, 1; -2, 0, 7], out of order and with the 5 in two parts. */
static const size_t rows[] = {2, 0, 1, 2, 0}, columns[] = {0, 1, 2, 2, 1};
static const int64_t words[] = {-2, 2, 1, 7, 3};

static void expect_part(lev_result *r, lev_job part, const int64_t *wanted, size_t length)
{
    int64_t found[9];
    OK(lev_result_i64(r, 0, part, found, length));
    EXPECT(!memcmp(found, wanted, length * sizeof *found));
}

static void every_type_gives_all_three_parts(void)
{
    const uint64_t two = 2;
    uint64_t sizes[5], doubles[5];
    lev_int integers[5];
    lev_fraction fractions[5];
    for (int k = 0; k < 5; k++) {
        sizes[k] = (uint64_t)llabs(words[k]), doubles[k] = 2 * sizes[k];
        integers[k] = (lev_int){&sizes[k], words[k] < 0 ? -1 : 1};
        fractions[k] = (lev_fraction){{&doubles[k], integers[k].size}, {&two, 1}};
    }
    lev_result *r[3];
    OK(lev_sparse_i64(NULL, LEV_ALL, 3, rows, columns, words, 5, &r[0]));
    OK(lev_sparse_limbs(NULL, LEV_ALL, 3, rows, columns, integers, 5, &r[1]));
    OK(lev_sparse_fractions(NULL, LEV_ALL, 3, rows, columns, fractions, 5, &r[2]));
    for (int k = 0; k < 3; k++) {
        expect_part(r[k], LEV_CHARPOLY, (int64_t[]){10, 0, -7, 1}, 4);
        expect_part(r[k], LEV_DET, (int64_t[]){-10}, 1);
        expect_part(r[k], LEV_ADJUGATE, (int64_t[]){0, -35, 5, -2, 0, 0, 0, -10, 0}, 9);
        lev_result_free(r[k]);
    }
}

static void a_large_matrix_stays_sparse(void)
{
    enum { N = 30000 };
    static size_t places[N];
    static int64_t diagonal[N];
    for (size_t k = 0; k < N; k++) places[k] = k, diagonal[k] = k == 7 ? -3 : 1;
    lev_result *r;
    lev_options *options = lev_options_new();
    OK(lev_options_set_threads(options, 1));
    OK(lev_options_set_max_memory(options, 100 << 20));
    OK(lev_sparse_i64(options, LEV_DET, N, places, places, diagonal, N, &r));
    expect_part(r, LEV_DET, (int64_t[]){-3}, 1);
    lev_result_free(r);
    FAILS(lev_sparse_i64(options, LEV_ADJUGATE, N, places, places, diagonal, N, &r),
          LEV_ERROR_MEMORY, "memory");
    lev_options_free(options);
}

static void wrong_lists_are_refused(void)
{
    lev_result *r;
    const lev_status wrong = LEV_ERROR_ARGUMENT;
    FAILS(lev_sparse_i64(NULL, LEV_DET, 2, rows, columns, words, 5, &r), wrong, "entry 0 is at (2, 0)");
    FAILS(lev_sparse_i64(NULL, LEV_DET, 3, NULL, columns, words, 5, &r), wrong, "rows is NULL");
    FAILS(lev_sparse_i64(NULL, LEV_DET, 3, rows, NULL, words, 5, &r), wrong, "columns is NULL");
    FAILS(lev_sparse_i64(NULL, LEV_DET, SIZE_MAX, NULL, NULL, NULL, 0, &r), wrong, "1048576");
    OK(lev_sparse_i64(NULL, LEV_DET, 3, NULL, NULL, NULL, 0, &r));
    expect_part(r, LEV_DET, (int64_t[]){0}, 1);
    lev_result_free(r);
}

int main(void)
{
    every_type_gives_all_three_parts();
    a_large_matrix_stays_sparse();
    wrong_lists_are_refused();
    return 0;
}
