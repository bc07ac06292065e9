/* Every form of input and output against Faddeev-LeVerrier in GMP. */

#include <gmp.h>
#include <pthread.h>

#include "check.h"

/* The matrix a, and its charpoly, determinant and adjugate at the numbers of those parts. */
typedef struct {
    size_t n, lengths[4];
    mpz_t *a, *parts[4];
} Case;

static gmp_randstate_t state;
static lev_options *options;

static mpz_t *integers(size_t count)
{
    mpz_t *x = calloc(count + 1, sizeof *x);
    for (size_t k = 0; k < count; k++) mpz_init(x[k]);
    return x;
}

static void clear(mpz_t *x, size_t count)
{
    for (size_t k = 0; k < count; k++) mpz_clear(x[k]);
    free(x);
}

static void oracle(Case *t)
{
    size_t n = t->n;
    mpz_t *c = t->parts[LEV_CHARPOLY], *b = t->parts[LEV_ADJUGATE], *ab = integers(n * n);
    mpz_set_ui(c[n], 1);
    for (size_t step = 1; step <= n; step++) {
        for (size_t k = 0; k < n * n; k++) mpz_swap(b[k], ab[k]), mpz_set_ui(ab[k], 0);
        for (size_t i = 0; i < n; i++) mpz_add(b[i * n + i], b[i * n + i], c[n - step + 1]);
        for (size_t k = 0; k < n * n; k++)
            for (size_t l = 0; l < n; l++) mpz_addmul(ab[k], t->a[k / n * n + l], b[l * n + k % n]);
        for (size_t i = 0; i < n; i++) mpz_sub(c[n - step], c[n - step], ab[i * n + i]);
        mpz_divexact_ui(c[n - step], c[n - step], step);
    }
    mpz_mul_si(t->parts[LEV_DET][0], c[0], n % 2 ? -1 : 1);
    for (size_t k = 0; k < n * n; k++) mpz_mul_si(b[k], b[k], n % 2 ? 1 : -1);
    clear(ab, n * n);
}

static Case random_case(size_t n, int bits)
{
    Case t = {n, {0, n + 1, 1, n * n}, integers(n * n), {NULL}};
    for (int part = LEV_CHARPOLY; part <= LEV_ADJUGATE; part++)
        t.parts[part] = integers(t.lengths[part]);
    for (size_t k = 0; k < n * n; k++) {
        mpz_urandomb(t.a[k], state, bits);
        if (gmp_urandomb_ui(state, 1)) mpz_neg(t.a[k], t.a[k]);
    }
    oracle(&t);
    return t;
}

static void forget(Case t)
{
    clear(t.a, t.n * t.n);
    for (int part = LEV_CHARPOLY; part <= LEV_ADJUGATE; part++) clear(t.parts[part], t.lengths[part]);
}

static lev_int view(const mpz_t z)
{
    return (lev_int){mpz_limbs_read(z), mpz_sgn(z) * (ptrdiff_t)mpz_size(z)};
}

/* The sizes are equal too, so the top limb is not 0. */
static bool equal(lev_int x, const mpz_t z)
{
    mpz_t shell;
    return x.size == view(z).size && !mpz_cmp(mpz_roinit_n(shell, x.limbs, x.size), z);
}

static bool has_part(lev_job job, lev_job part)
{
    return job == part || job == LEV_ALL || (job == LEV_INVERSE && part != LEV_CHARPOLY);
}

static void compare(const Case *t, lev_job job, const lev_result *result, size_t index)
{
    for (int part = LEV_CHARPOLY; part <= LEV_ADJUGATE; part++) {
        size_t length = t->lengths[part];
        lev_int values[length + 1];
        int64_t words[length + 1];
        lev_status status = lev_result_limbs(result, index, part, values, length);
        if (job == LEV_INVERSE && !mpz_sgn(t->parts[LEV_DET][0])) {
            FAILS(status, LEV_ERROR_SINGULAR, "singular");
        } else if (!has_part(job, part)) {
            FAILS(status, LEV_ERROR_ARGUMENT, "did not ask");
        } else {
            OK(status);
            status = lev_result_i64(result, index, part, words, length);
            bool fit = true;
            for (size_t k = 0; k < length; k++) {
                EXPECT(equal(values[k], t->parts[part][k]));
                fit = fit && mpz_fits_slong_p(t->parts[part][k]);
                EXPECT(!fit || words[k] == mpz_get_si(t->parts[part][k]));
            }
            EXPECT(status == (fit ? LEV_OK : LEV_ERROR_RANGE));
        }
    }
}

/* Lays the entries out in both forms, and tells whether they fit words. */
static bool lay_out(const Case *t, lev_int *views, int64_t *words)
{
    bool fit = true;
    for (size_t k = 0; k < t->n * t->n; k++) {
        views[k] = view(t->a[k]);
        words[k] = mpz_get_si(t->a[k]);
        fit = fit && mpz_fits_slong_p(t->a[k]);
    }
    return fit;
}

static void *every_job_agrees(void *test)
{
    const Case *t = test;
    size_t n = t->n, length = n * n;
    lev_int views[length + 1];
    int64_t words[length + 1];
    int forms = lay_out(t, views, words) ? 2 : 1;
    for (lev_job job = LEV_CHARPOLY; job <= LEV_ALL; job++)
        for (int form = 0; form < forms; form++) {
            lev_result *result;
            lev_status status = form ? lev_solve_i64(options, job, n, words, length, &result)
                                     : lev_solve_limbs(options, job, n, views, length, &result);
            bool singular = job == LEV_INVERSE && !mpz_sgn(t->parts[LEV_DET][0]);
            EXPECT(status == (singular ? LEV_ERROR_SINGULAR : LEV_OK));
            if (!singular) compare(t, job, result, 0);
            lev_result_free(result);
        }
    return NULL;
}

static void integers_of_every_length_agree(void)
{
    const int sizes[] = {0, 1, 2, 3, 6, 13}, bits[] = {0, 1, 20, 63, 64, 65, 300};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        for (size_t j = 0; j < sizeof bits / sizeof *bits; j++) {
            Case t = random_case(sizes[i], bits[j]);
            every_job_agrees(&t);
            forget(t);
        }
}

static void the_edges_of_a_word_agree(void)
{
    const char *edges[] = {"7fffffffffffffff",  "8000000000000000",  "-8000000000000000",
                           "-8000000000000001", "-ffffffffffffffff", "10000000000000000"};
    for (size_t k = 0; k < sizeof edges / sizeof *edges; k++) {
        Case t = random_case(1, 0);
        mpz_set_str(t.a[0], edges[k], 16);
        oracle(&t);
        every_job_agrees(&t);
        forget(t);
    }
}

/* A/d has the coefficients c[k]/d^(n-k), the determinant det/d^n and the adjugate adj/d^(n-1). */
static void fractions_agree_in_lowest_terms(void)
{
    enum { N = 7 };
    Case t = random_case(N, 70);
    mpz_t d;
    mpq_t q;
    mpz_init_set_str(d, "-600000000000000000000000", 10);
    mpq_init(q);
    lev_fraction a[N * N], values[N * N];
    for (int k = 0; k < N * N; k++) a[k] = (lev_fraction){view(t.a[k]), view(d)};
    lev_result *result;
    OK(lev_solve_fractions(options, LEV_ALL, N, a, N * N, &result));
    for (int part = LEV_CHARPOLY; part <= LEV_ADJUGATE; part++) {
        OK(lev_result_fractions(result, 0, part, values, t.lengths[part]));
        for (size_t k = 0; k < t.lengths[part]; k++) {
            mpq_set_num(q, t.parts[part][k]);
            mpz_pow_ui(mpq_denref(q), d, part == LEV_ADJUGATE ? N - 1 : N - k);
            mpq_canonicalize(q);
            EXPECT(equal(values[k].numerator, mpq_numref(q)));
            EXPECT(equal(values[k].denominator, mpq_denref(q)));
        }
    }
    lev_int det;
    FAILS(lev_result_limbs(result, 0, LEV_DET, &det, 1), LEV_ERROR_RANGE, "not an integer");
    lev_result_free(result);
    mpz_clear(d);
    mpq_clear(q);
    forget(t);
}

static void batches_of_mixed_sizes_agree(int bits)
{
    enum { COUNT = 60, MOST = 8 };
    Case cases[COUNT];
    size_t sizes[COUNT], length = 0;
    lev_int views[COUNT * MOST * MOST];
    int64_t words[COUNT * MOST * MOST];
    for (int k = 0; k < COUNT; k++) {
        sizes[k] = gmp_urandomm_ui(state, MOST + 1);
        cases[k] = random_case(sizes[k], k % 3 ? bits : 1);
        lay_out(&cases[k], views + length, words + length);
        length += sizes[k] * sizes[k];
    }
    for (lev_job job = LEV_CHARPOLY; job <= LEV_ALL; job++) {
        lev_result *result;
        OK(bits < 64 ? lev_batch_i64(options, job, sizes, COUNT, words, length, &result)
                     : lev_batch_limbs(options, job, sizes, COUNT, views, length, &result));
        for (int k = 0; k < COUNT; k++) compare(&cases[k], job, result, k);
        lev_result_free(result);
    }
    for (int k = 0; k < COUNT; k++) forget(cases[k]);
}

static void threads_share_options(void)
{
    enum { THREADS = 4 };
    pthread_t threads[THREADS];
    Case cases[THREADS];
    for (int k = 0; k < THREADS; k++) cases[k] = random_case(8 + 8 * k, 70);
    for (int k = 0; k < THREADS; k++)
        EXPECT(!pthread_create(&threads[k], NULL, every_job_agrees, &cases[k]));
    for (int k = 0; k < THREADS; k++) pthread_join(threads[k], NULL), forget(cases[k]);
}

int main(void)
{
    gmp_randinit_default(state);
    options = lev_options_new();
    OK(lev_options_set_threads(options, 1));
    integers_of_every_length_agree();
    the_edges_of_a_word_agree();
    fractions_agree_in_lowest_terms();
    batches_of_mixed_sizes_agree(4);
    batches_of_mixed_sizes_agree(100);
    OK(lev_options_set_threads(options, 2));
    OK(lev_options_set_verify(options, true));
    threads_share_options();
    lev_options_free(options);
    gmp_randclear(state);
    return 0;
}
