/*
 * The codes and decoders that are kept between calls.
 *
 * MATLAB holds only their descriptions, by which they are found here, or else made. So no handle can dangle, and
 * what is saved or sent to a worker goes on working. Only those used last are kept.
 */

#ifndef KEPT_H
#define KEPT_H

#include "polarsoft.h"

/* What these give is valid until the MEX function returns. They warn when they make it. */
const polarsoft_code *kept_code(const char *code_json);
const polarsoft_decoder *kept_decoder(const char *code_json, const char *decoder_json);

size_t kept_count(void);
void release_kept(void);

#endif
