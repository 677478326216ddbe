/* How the library's errors and warnings become MATLAB's. An error leaves the MEX function at once. */

#ifndef FAIL_H
#define FAIL_H

#include "polarsoft.h"

#define BAD_DESCRIPTION "polarsoft:badDescription"
#define BAD_LENGTH "polarsoft:badLength"
#define BAD_TYPE "polarsoft:badType"
#define BAD_VALUE "polarsoft:badValue"
#define NO_SUCH_OUTPUT "polarsoft:noSuchOutput"
#define INTERNAL_ERROR "polarsoft:internalError"

void fail_unless_ok(polarsoft_status status);

/* Gives a warning for each line. */
void warn_of(const char *lines);

#endif
