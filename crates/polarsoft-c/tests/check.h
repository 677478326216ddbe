/* What the tests in C share. Each includes this once, and `.ci/c` runs them under valgrind. */

#include <math.h>
#include <polarsoft.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failures;

static int check(int holds, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d fails; the last error is \"%s\"\n", file, line, polarsoft_last_error());
        failures++;
    }
    return holds;
}

#define CHECK(holds) check(holds, __FILE__, __LINE__)
#define FAILS(call, status, words) CHECK((call) == POLARSOFT_##status && strstr(polarsoft_last_error(), words))
