/* Wrong use gets a status and a message. */

#include <pthread.h>

#include "check.h"

#define REFUSED(call, words) FAILS(call, LEV_ERROR_ARGUMENT, words)

static const int64_t a[] = {2, 1, 7, 3};

static void wrong_matrices_are_refused(void)
{
    lev_result *r = (lev_result *)a;
    REFUSED(lev_solve_i64(NULL, LEV_DET, 2, NULL, 4, &r), "entries is NULL");
    EXPECT(r == NULL);
    REFUSED(lev_solve_i64(NULL, LEV_DET, 2, a, 4, NULL), "result is NULL");
    REFUSED(lev_solve_i64(NULL, 0, 2, a, 4, &r), "no job");
    REFUSED(lev_solve_i64(NULL, LEV_DET, 3, a, 4, &r), "4 entries");
    REFUSED(lev_solve_i64(NULL, LEV_DET, (size_t)1 << 32, a, 0, &r), "0 entries");
    REFUSED(lev_solve_i64(NULL, LEV_DET, 2, a, SIZE_MAX, &r), "longer");
    REFUSED(lev_solve_i64(NULL, LEV_DET, 1, (const void *)((const char *)a + 1), 1, &r), "aligned");

    const uint64_t zeros[] = {0, 0};
    lev_int null = {NULL, 1}, endless = {zeros, PTRDIFF_MIN};
    lev_fraction pole = {{NULL, 0}, {zeros, -2}};
    REFUSED(lev_solve_limbs(NULL, LEV_DET, 1, &null, 1, &r), "entries[0]: limbs is NULL");
    REFUSED(lev_solve_limbs(NULL, LEV_DET, 1, &endless, 1, &r), "longer");
    REFUSED(lev_solve_fractions(NULL, LEV_DET, 1, &pole, 1, &r), "entries[0]: the denominator");

    const size_t sizes[] = {2, 1, SIZE_MAX};
    REFUSED(lev_batch_i64(NULL, LEV_DET, NULL, 1, a, 4, &r), "sizes is NULL");
    REFUSED(lev_batch_i64(NULL, LEV_DET, sizes, 2, a, 4, &r), "ask for 5");
    REFUSED(lev_batch_i64(NULL, LEV_DET, sizes, 3, a, 4, &r), "ask for more");
}

static void wrong_reads_are_refused(void)
{
    lev_result *r;
    int64_t c[3];
    OK(lev_solve_i64(NULL, LEV_ALL, 2, a, 4, &r));
    REFUSED(lev_result_i64(NULL, 0, LEV_DET, c, 1), "result is NULL");
    REFUSED(lev_result_i64(r, 1, LEV_DET, c, 1), "index is 1");
    REFUSED(lev_result_i64(r, 0, LEV_ALL, c, 1), "part 5");
    REFUSED(lev_result_i64(r, 0, LEV_CHARPOLY, c, 2), "part is 3");
    REFUSED(lev_result_i64(r, 0, LEV_DET, NULL, 1), "values is NULL");
    lev_result_free(r);
    OK(lev_batch_i64(NULL, LEV_DET, NULL, 0, NULL, 0, &r));
    REFUSED(lev_result_i64(r, 0, LEV_DET, c, 1), "matrices is 0");
    lev_result_free(r);
}

static void options_take_effect(void)
{
    enum { N = 60 };
    static int64_t large[N * N];
    for (int k = 0; k < N * N; k++) large[k] = k * k % 1009;
    const size_t n = N;
    lev_result *r;
    lev_options *options = lev_options_new();
    OK(lev_options_set_threads(options, 1));
    OK(lev_options_set_algorithm(options, "cofactor"));
    REFUSED(lev_options_set_algorithm(options, "guess"), "berkowitz");
    REFUSED(lev_options_set_algorithm(options, NULL), "name is NULL");
    REFUSED(lev_options_set_cancel(options, NULL), "cancel is NULL");
    REFUSED(lev_options_set_threads(NULL, 1), "options is NULL");
    FAILS(lev_solve_i64(options, LEV_DET, N, large, N * N, &r), LEV_ERROR_ALGORITHM, "cofactor");
    OK(lev_options_set_algorithm(options, "auto"));

    OK(lev_options_set_max_memory(options, 1000));
    FAILS(lev_solve_i64(options, LEV_ALL, N, large, N * N, &r), LEV_ERROR_MEMORY, "memory");
    OK(lev_options_set_max_memory(options, UINT64_MAX));

    lev_cancel *cancel = lev_cancel_new();
    OK(lev_options_set_cancel(options, cancel));
    lev_cancel_request(cancel);
    lev_cancel_free(cancel);
    FAILS(lev_solve_i64(options, LEV_DET, N, large, N * N, &r), LEV_ERROR_CANCELLED, "cancel");
    FAILS(lev_batch_i64(options, LEV_DET, &n, 1, large, N * N, &r), LEV_ERROR_CANCELLED, "cancel");
    lev_options_free(options);
}

static void *fail_otherwise(void *unused)
{
    EXPECT(!*lev_last_error());
    REFUSED(lev_options_set_verify(NULL, true), "options is NULL");
    return unused;
}

static void each_thread_has_its_own_message(void)
{
    pthread_t other;
    REFUSED(lev_solve_i64(NULL, LEV_DET, 2, a, 4, NULL), "result is NULL");
    EXPECT(!pthread_create(&other, NULL, fail_otherwise, NULL) && !pthread_join(other, NULL));
    EXPECT(!strcmp(lev_last_error(), "result is NULL"));
}

int main(void)
{
    EXPECT(!strcmp(lev_version(), VERSION));
    wrong_matrices_are_refused();
    wrong_reads_are_refused();
    options_take_effect();
    each_thread_has_its_own_message();
    lev_result_free(NULL);
    lev_options_free(NULL);
    lev_cancel_request(NULL);
    lev_cancel_free(NULL);
}
