/* The tests of results.c, with each call made in a foreign floating-point mode. */

#define _GNU_SOURCE
#include <fenv.h>
#include <leverrier.h>
#include <valgrind/valgrind.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

static void enter_mode(void);
static lev_status leave_mode(lev_status status);

#define IN_MODE(call) (enter_mode(), leave_mode(call))
#define lev_solve_i64(...) IN_MODE(lev_solve_i64(__VA_ARGS__))
#define lev_solve_limbs(...) IN_MODE(lev_solve_limbs(__VA_ARGS__))
#define lev_solve_fractions(...) IN_MODE(lev_solve_fractions(__VA_ARGS__))
#define lev_batch_i64(...) IN_MODE(lev_batch_i64(__VA_ARGS__))
#define lev_batch_limbs(...) IN_MODE(lev_batch_limbs(__VA_ARGS__))
#define lev_result_i64(...) IN_MODE(lev_result_i64(__VA_ARGS__))
#define lev_result_limbs(...) IN_MODE(lev_result_limbs(__VA_ARGS__))
#define lev_result_fractions(...) IN_MODE(lev_result_fractions(__VA_ARGS__))

#define main results_agree
#include "results.c"
#undef main

/* The first starts the shared pool and checks the kernels, and the last uses what it left. */
static const struct {
    int rounding, traps, flags;
    bool flushes;
} modes[] = {
    {FE_UPWARD, FE_ALL_EXCEPT, 0, true}, {FE_UPWARD, 0, 0, false},
    {FE_DOWNWARD, 0, FE_OVERFLOW, false}, {FE_TOWARDZERO, 0, 0, false},
    {FE_TONEAREST, 0, 0, true},           {FE_TONEAREST, FE_ALL_EXCEPT, 0, false},
    {FE_TONEAREST, 0, FE_INVALID, false}, {FE_TONEAREST, 0, 0, false},
};
static size_t mode;

typedef struct {
    long rounding, traps, flags, control;
} State;
static __thread State before;

#if defined __x86_64__
#define CONTROL() _mm_getcsr()
#define FLUSH() _mm_setcsr(_mm_getcsr() | 0x8040)
#elif defined __aarch64__
#define CONTROL() __builtin_aarch64_get_fpcr()
#define FLUSH() __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1 << 24)
#endif

static State current(void)
{
    return (State){fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT), CONTROL()};
}

static void enter_mode(void)
{
    fesetenv(FE_DFL_ENV);
    EXPECT(!fesetround(modes[mode].rounding) && !feraiseexcept(modes[mode].flags));
    /* Most Arm processors have no traps. */
    feenableexcept(modes[mode].traps);
    if (modes[mode].flushes) FLUSH();
    before = current();
}

static lev_status leave_mode(lev_status status)
{
    State after = current();
    fesetenv(FE_DFL_ENV);
    EXPECT(!memcmp(&before, &after, sizeof after));
    return status;
}

int main(void)
{
    /* Valgrind rounds to the nearest whatever the mode. */
    if (RUNNING_ON_VALGRIND) return 0;
    gmp_randinit_default(state);
    Case cases[] = {random_case(40, 4), random_case(100, 4), random_case(3, 60000)};
    gmp_randclear(state);
    for (mode = 0; mode < sizeof modes / sizeof *modes; mode++) {
        options = NULL;
        for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) every_job_agrees(&cases[k]);
        EXPECT(!results_agree());
    }
}
