/* PARI's matrices to libleverrier and back. leverrier.gp installs the levgp_ functions.
 *
 * PARI leaves by longjmp, on errors and from its signal handlers. Neither may jump over the
 * library's frames or skip a free, so a call catches both, cleans up, and then passes them on. */

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include <leverrier.h>
#include <pari/pari.h>

#ifndef LONG_IS_64BIT
#error "leverrier needs a 64-bit PARI"
#endif

/* A call, with everything that it must free. */
typedef struct {
    const char *name;
    lev_job job;
    long variable;
    lev_options *options;
    lev_cancel *cancel;
    lev_result *result;
    void *entries, *limbs, *values;
} Call;

static void *allocate(size_t count, size_t size)
{
    void *block = calloc(count + 1, size);
    if (!block) pari_err(e_MEM);
    return block;
}

static void release(Call *call)
{
    lev_options_free(call->options);
    lev_cancel_free(call->cancel);
    lev_result_free(call->result);
    free(call->entries);
    free(call->limbs);
    free(call->values);
    free(call);
}

static void check(const Call *call, lev_status status)
{
    if (status != LEV_OK) pari_err(e_MISC, "%s: %s", call->name, lev_last_error());
}

/* The order of limbs depends on PARI's kernel, so they are copied; *room moves past the copy. */
static lev_int export_int(GEN x, uint64_t **room)
{
    long size = lgefint(x) - 2;
    lev_int view = {*room, signe(x) * size};
    for (long k = 0; k < size; k++) *(*room)++ = *int_W(x, k);
    return view;
}

static GEN import_int(lev_int x)
{
    long size = labs(x.size);
    if (!size) return gen_0;
    GEN z = x.size > 0 ? cgetipos(size + 2) : cgetineg(size + 2);
    for (long k = 0; k < size; k++) *int_W(z, k) = x.limbs[k];
    return z;
}

static GEN import_fraction(lev_fraction x)
{
    if (x.denominator.size == 1 && x.denominator.limbs[0] == 1) return import_int(x.numerator);
    retmkfrac(import_int(x.numerator), import_int(x.denominator));
}

/* Hands the matrix over in the narrowest form that holds it. */
static lev_status solve(Call *call, GEN M, long n)
{
    size_t length = n * n, limbs = 0;
    bool words = true, integers = true;
    for (long j = 1; j <= n; j++)
        for (long i = 1; i <= n; i++) {
            GEN x = gcoeff(M, i, j);
            if (typ(x) == t_INT) {
                limbs += lgefint(x);
                words = words && !is_bigint(x);
            } else if (typ(x) == t_FRAC) {
                limbs += lgefint(gel(x, 1)) + lgefint(gel(x, 2));
                words = integers = false;
            } else {
                const char *form = "%s [entry (%ld, %ld) is not an integer or a fraction]";
                pari_err_TYPE(stack_sprintf(form, call->name, i, j), x);
            }
        }

    if (words) {
        int64_t *a = call->entries = allocate(length, sizeof *a);
        for (size_t k = 0; k < length; k++) a[k] = itos(gcoeff(M, k / n + 1, k % n + 1));
        return lev_solve_i64(call->options, call->job, n, a, length, &call->result);
    }
    /* Each lgefint counts two words more than the limbs, which leaves room for a denominator 1. */
    uint64_t *room = call->limbs = allocate(limbs, sizeof *room);
    if (integers) {
        lev_int *a = call->entries = allocate(length, sizeof *a);
        for (size_t k = 0; k < length; k++)
            a[k] = export_int(gcoeff(M, k / n + 1, k % n + 1), &room);
        return lev_solve_limbs(call->options, call->job, n, a, length, &call->result);
    }
    lev_fraction *a = call->entries = allocate(length, sizeof *a);
    for (size_t k = 0; k < length; k++) {
        GEN x = gcoeff(M, k / n + 1, k % n + 1);
        a[k].numerator = export_int(typ(x) == t_INT ? x : gel(x, 1), &room);
        a[k].denominator = export_int(typ(x) == t_INT ? gen_1 : gel(x, 2), &room);
    }
    return lev_solve_fractions(call->options, call->job, n, a, length, &call->result);
}

static GEN import_result(Call *call, long n)
{
    size_t length = call->job == LEV_DET ? 1 : call->job == LEV_CHARPOLY ? n + 1 : n * n;
    lev_fraction *values = call->values = allocate(length, sizeof *values);
    check(call, lev_result_fractions(call->result, 0, call->job, values, length));
    if (call->job == LEV_DET) return import_fraction(values[0]);
    if (call->job == LEV_CHARPOLY) {
        GEN p = cgetg(n + 3, t_POL);
        p[1] = evalsigne(1) | evalvarn(call->variable);
        for (long k = 0; k <= n; k++) gel(p, k + 2) = import_fraction(values[k]);
        return p;
    }
    GEN B = cgetg(n + 1, t_MAT);
    for (long j = 0; j < n; j++) {
        GEN column = gel(B, j + 1) = cgetg(n + 1, t_COL);
        for (long i = 0; i < n; i++) gel(column, i + 1) = import_fraction(values[i * n + j]);
    }
    return B;
}

/* Ctrl-C and alarm(), while gp's main thread is in a call. */
enum { SIGNALS = 2 };
static const int signals[SIGNALS] = {SIGINT, SIGALRM};
static struct sigaction handlers_of_gp[SIGNALS];
static volatile sig_atomic_t caught[SIGNALS];
static lev_cancel *running;
static pthread_t main_thread;

/* Only gp's main thread can install functions, so it is the one that loads this file. */
__attribute__((constructor)) static void on_load(void) { main_thread = pthread_self(); }

static bool is_main(void) { return pthread_equal(pthread_self(), main_thread); }

static void on_signal(int number)
{
    /* Only the main thread knows that the flag is not being freed. */
    if (!is_main()) {
        pthread_kill(main_thread, number);
        return;
    }
    for (int k = 0; k < SIGNALS; k++)
        if (signals[k] == number) caught[k] = 1;
    lev_cancel_request(running);
}

/* Holds back what would leave the call: signals, or in a thread of parapply its cancellation. */
static int hold(void)
{
    int state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    if (!is_main()) return state;
    struct sigaction ours = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&ours.sa_mask);
    for (int k = 0; k < SIGNALS; k++) {
        sigaction(signals[k], NULL, &handlers_of_gp[k]);
        if (handlers_of_gp[k].sa_handler != SIG_IGN) sigaction(signals[k], &ours, NULL);
    }
    return state;
}

/* Frees the call, and delivers what was held back. */
static void finish(Call *call, int state)
{
    if (is_main()) running = NULL;
    if (call) release(call);
    pthread_setcancelstate(state, NULL);
    if (!is_main()) return;
    bool due[SIGNALS];
    for (int k = 0; k < SIGNALS; k++) sigaction(signals[k], &handlers_of_gp[k], NULL);
    for (int k = 0; k < SIGNALS; k++) due[k] = caught[k], caught[k] = 0;
    for (int k = 0; k < SIGNALS; k++)
        if (due[k]) raise(signals[k]);
}

/* The result, or NULL if a signal stopped the job. */
static GEN compute(Call *call, GEN M)
{
    long n = lg(M) - 1;
    call->options = lev_options_new();
    call->cancel = lev_cancel_new();
    check(call, lev_options_set_cancel(call->options, call->cancel));
    /* These threads end with the call, so that none is left to take gp's signals. */
    check(call, lev_options_set_threads(call->options, is_main() ? mt_nbthreads() : 1));
    if (is_main()) {
        running = call->cancel;
        for (int k = 0; k < SIGNALS; k++)
            if (caught[k]) return NULL;
    }
    lev_status status = solve(call, M, n);
    if (status == LEV_ERROR_CANCELLED) return NULL;
    check(call, status);
    return import_result(call, n);
}

static GEN attempt(const Call *wanted, GEN M)
{
    GEN volatile result = NULL;
    const volatile int state = hold();
    Call *const volatile call = malloc(sizeof *call);
    pari_CATCH(CATCH_ALL) {
        finish(call, state);
        pari_err(0, pari_err_last());
    } pari_TRY {
        if (!call) pari_err(e_MEM);
        *call = *wanted;
        result = compute(call, M);
    } pari_ENDCATCH
    finish(call, state);
    return result;
}

static GEN run(const char *name, lev_job job, GEN M, long variable)
{
    if (paricfg_version_code >> PARI_VERSION_SHIFT != PARI_VERSION_CODE >> PARI_VERSION_SHIFT)
        pari_err(e_MISC, "%s: the glue was built for another version of PARI; build it again", name);
    if (typ(M) != t_MAT) pari_err_TYPE(name, M);
    if (lg(M) > 1 && lgcols(M) != lg(M))
        pari_err_DIM(stack_sprintf("%s [the matrix is %ld x %ld]", name, nbrows(M), lg(M) - 1));
    const Call wanted = {.name = name, .job = job, .variable = variable < 0 ? 0 : variable};
    /* A job starts again if the user goes on from the break loop. */
    for (;;) {
        GEN result = attempt(&wanted, M);
        if (result) return result;
    }
}

GEN levgp_charpoly(GEN M, long variable) { return run("lev_charpoly", LEV_CHARPOLY, M, variable); }
GEN levgp_det(GEN M) { return run("lev_det", LEV_DET, M, 0); }
GEN levgp_adjugate(GEN M) { return run("lev_adjugate", LEV_ADJUGATE, M, 0); }
