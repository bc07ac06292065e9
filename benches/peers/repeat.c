/* Times a function of FLINT in a C loop, so that Python's cost of a call is not charged to it. */
#include <time.h>

/* On x86-64 and AArch64 these travel in registers, so a function may take fewer. */
typedef void function(void *, void *, void *, void *, void *, void *);

double repeat(long calls, function *f, void *const x[6])
{
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    while (calls--)
        f(x[0], x[1], x[2], x[3], x[4], x[5]);
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec);
}
