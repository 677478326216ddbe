#include "fail.h"

#include <string.h>

#include "mex.h"

static const char *identifier(polarsoft_status status) {
    switch (status) {
    case POLARSOFT_BAD_DESCRIPTION: return BAD_DESCRIPTION;
    case POLARSOFT_BAD_LENGTH: return BAD_LENGTH;
    case POLARSOFT_BAD_VALUE: return BAD_VALUE;
    case POLARSOFT_NO_SUCH_OUTPUT: return NO_SUCH_OUTPUT;
    default: return INTERNAL_ERROR;
    }
}

void fail_unless_ok(polarsoft_status status) {
    if (status != POLARSOFT_OK) {
        mexErrMsgIdAndTxt(identifier(status), "%s", polarsoft_last_error());
    }
}

void warn_of(const char *lines) {
    for (const char *end; (end = strchr(lines, '\n')); lines = end + 1) {
        mexWarnMsgIdAndTxt("polarsoft:probableMistake", "%.*s", (int)(end - lines), lines);
    }
}
