/* Assertions that name their place and the library's last message. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <leverrier.h>

static inline void expect(bool holds, const char *fact, const char *test, int line)
{
    if (holds) return;
    fprintf(stderr, "%s, line %d: not so: %s (last error: %s)\n", test, line, fact, lev_last_error());
    exit(1);
}

#define EXPECT(fact) expect(fact, #fact, __func__, __LINE__)
#define OK(call) EXPECT((call) == LEV_OK)
#define FAILS(call, status, words) EXPECT((call) == status && strstr(lev_last_error(), words))
