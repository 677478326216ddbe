#include "kept.h"

#include <stdlib.h>
#include <string.h>

#include "fail.h"
#include "mex.h"

/* Enough for every size and level of a PDCCH search, with several RNTIs. */
enum { CAPACITY = 256 };

/* A code, whose decoder_json is NULL, or a decoder. */
typedef struct {
    char *code_json, *decoder_json;
    polarsoft_code *code;
    polarsoft_decoder *decoder;
} Entry;

/* The one used last comes first. */
static Entry entries[CAPACITY];
static size_t count;

static void release(Entry entry) {
    free(entry.code_json);
    free(entry.decoder_json);
    polarsoft_code_free(entry.code);
    polarsoft_decoder_free(entry.decoder);
}

static void put_first(Entry entry, size_t vacated) {
    memmove(entries + 1, entries, vacated * sizeof(Entry));
    entries[0] = entry;
}

static int same(const char *a, const char *b) { return a && b ? strcmp(a, b) == 0 : a == b; }

/* Whether there is such an entry, which then comes first. */
static int find(const char *code_json, const char *decoder_json) {
    for (size_t index = 0; index < count; index++) {
        if (same(entries[index].decoder_json, decoder_json) && same(entries[index].code_json, code_json)) {
            put_first(entries[index], index);
            return 1;
        }
    }
    return 0;
}

static char *copy_of(const char *text) {
    char *copy = text ? malloc(strlen(text) + 1) : NULL;
    return copy ? strcpy(copy, text) : NULL;
}

static void add(const char *code_json, const char *decoder_json, polarsoft_code *code, polarsoft_decoder *decoder) {
    Entry entry = {copy_of(code_json), copy_of(decoder_json), code, decoder};
    if (!entry.code_json || (decoder_json && !entry.decoder_json)) {
        release(entry);
        mexErrMsgIdAndTxt(INTERNAL_ERROR, "out of memory");
    }
    if (count == CAPACITY) {
        release(entries[--count]);
    }
    put_first(entry, count++);
}

const polarsoft_code *kept_code(const char *code_json) {
    if (find(code_json, NULL)) {
        return entries[0].code;
    }
    polarsoft_code *code;
    fail_unless_ok(polarsoft_code_new(code_json, &code));
    /* It is kept first, since the user may have made an error of the warning. */
    add(code_json, NULL, code, NULL);
    warn_of(polarsoft_code_warnings(code));
    return code;
}

const polarsoft_decoder *kept_decoder(const char *code_json, const char *decoder_json) {
    if (find(code_json, decoder_json)) {
        return entries[0].decoder;
    }
    polarsoft_decoder *decoder;
    fail_unless_ok(polarsoft_decoder_new(kept_code(code_json), decoder_json, &decoder));
    add(code_json, decoder_json, NULL, decoder);
    warn_of(polarsoft_decoder_warnings(decoder));
    return decoder;
}

size_t kept_count(void) { return count; }

void release_kept(void) {
    while (count > 0) {
        release(entries[--count]);
    }
}
