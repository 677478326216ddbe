/* The PDCCH search, against other programs' words and against the command line. `.ci/c` gives it the three files. */

#include "check.h"

enum { CCE = 108, MOST_LLRS = 16 * CCE };

static int is_message(const polarsoft_dci *dci, const char *bits) {
    int is_same = dci->message_len == strlen(bits);
    for (size_t bit = 0; bit < sizeof dci->message; bit++) {
        is_same &= dci->message[bit] == (bit < strlen(bits) && bits[bit] == '1');
    }
    return is_same;
}

/* Each word of nr_pdcch.jsonl follows an empty CCE, and one candidate begins too early. */
static void samples(FILE *file) {
    static char word[MOST_LLRS + 1];
    char message[141], description[200];
    size_t a, e, count = 0;
    int rnti, id, scrambling_rnti;
    while (fscanf(file,
                  " {\"a\":%zu,\"e\":%zu,\"rnti\":%d,\"scrambling_id\":%d,\"scrambling_rnti\":%d,"
                  "\"message\":\"%140[01]\",\"codeword\":\"%1728[01]%*[^\n]",
                  &a, &e, &rnti, &id, &scrambling_rnti, message, word) == 7) {
        int8_t steps[CCE + MOST_LLRS] = {0};
        for (size_t bit = 0; bit < e; bit++) {
            steps[CCE + bit] = word[bit] == '1' ? 20 : -20;
        }
        snprintf(description, sizeof description,
                 "{\"message_len\": [%zu, 33], \"rnti\": [%d, 4660], \"scrambling_id\": %d, \"scrambling_rnti\": %d}", a,
                 rnti, id, scrambling_rnti);
        polarsoft_pdcch_search *search;
        const polarsoft_candidate candidates[] = {{0, CCE}, {0, e}, {CCE, e}};
        polarsoft_dci dcis[6];
        size_t found;
        CHECK(!polarsoft_pdcch_search_new(description, "{\"list_size\": 8}", &search));
        CHECK(!polarsoft_search_pdcch_int8(search, steps, CCE + e, -0.5f, candidates, 3, dcis, 6, &found));
        CHECK(found == 1 && dcis->candidate == 2 && dcis->rnti == rnti && is_message(dcis, message));
        polarsoft_pdcch_search_free(search);
        count++;
    }
    CHECK(feof(file) && count > 0);
}

/* A noisy slot of two candidates, and what `polarsoft search-pdcch` has found in it. */
static void as_the_command_line(FILE *slot, FILE *printed) {
    float llrs[4 * CCE];
    for (size_t index = 0; index < 4 * CCE; index++) {
        CHECK(fscanf(slot, "%f", &llrs[index]) == 1);
    }
    polarsoft_pdcch_search *search;
    const polarsoft_candidate candidates[] = {{0, 2 * CCE}, {2 * CCE, 2 * CCE}};
    polarsoft_dci dcis[4], expected;
    char message[141];
    size_t found;
    CHECK(!polarsoft_pdcch_search_new("{\"message_len\": \"13,39\", \"rnti\": \"any\"}", "{}", &search));
    CHECK(!polarsoft_search_pdcch(search, llrs, 4 * CCE, candidates, 2, dcis, 4, &found) && found == 2);
    for (const polarsoft_dci *dci = dcis; dci < dcis + found; dci++) {
        CHECK(fscanf(printed, " slot=0 candidate=%zu rnti=%d message=%140s", &expected.candidate, &expected.rnti,
                     message) == 3);
        CHECK(fscanf(printed, " error_probability=%f false_alarm_probability=%f", &expected.error_probability,
                     &expected.false_alarm_probability) == 2);
        CHECK(dci->candidate == expected.candidate && dci->rnti == expected.rnti && is_message(dci, message));
        CHECK(dci->error_probability == expected.error_probability);
        CHECK(dci->false_alarm_probability == expected.false_alarm_probability);
    }
    polarsoft_pdcch_search_free(search);
}

static void bad_descriptions(void) {
    static const char *const SEARCHES[][3] = {
        {"[39]", "{}", "a JSON object"},
        {"{\"rnti\": 1}", "{}", "needs the key message_len"},
        {"{\"message_len\": 39, \"rnti\": null}", "{}", "needs the key rnti"},
        {"{\"message_len\": [], \"rnti\": 1}", "{}", "message_len"},
        {"{\"message_len\": [39, null], \"rnti\": 1}", "{}", "message_len = null"},
        {"{\"message_len\": 141, \"rnti\": 1}", "{}", "141"},
        {"{\"message_len\": 39, \"rnti\": 65536}", "{}", "65536"},
        {"{\"message_len\": 39, \"rnti\": []}", "{}", "rnti"},
        {"{\"message_len\": 39, \"rnti\": 1, \"threshold\": 2}", "{}", "threshold"},
        {"{\"message_len\": 39, \"rnti\": 1, \"threshold\": {}}", "{}", "threshold"},
        {"{\"message_len\": 39, \"rnti\": 1, \"scrambling_rnti\": 1}", "{}", "scrambling ID"},
        {"{\"message_len\": 39, \"rnti\": 1, \"codeword_len\": 216}", "{}", "no key codeword_len"},
        {"{\"message_len\": 39, \"rnti\": 1}", "{\"list_size\": 0}", "list size"},
    };
    polarsoft_pdcch_search *search;
    for (size_t index = 0; index < sizeof SEARCHES / sizeof *SEARCHES; index++) {
        const char *const *row = SEARCHES[index];
        FAILS(polarsoft_pdcch_search_new(row[0], row[1], &search), BAD_DESCRIPTION, row[2]);
        CHECK(search == NULL);
    }
    FAILS(polarsoft_pdcch_search_new(NULL, "{}", &search), BAD_POINTER, "description");
    FAILS(polarsoft_pdcch_search_new("{}", NULL, &search), BAD_POINTER, "decoder's");
    FAILS(polarsoft_pdcch_search_new("{}", "{}", NULL), BAD_POINTER, "place");
    CHECK(!*polarsoft_pdcch_search_warnings(NULL));
    polarsoft_pdcch_search_free(NULL);
}

#define AT(start, len) &(polarsoft_candidate){start, len}, 1

static void bad_calls(void) {
    polarsoft_pdcch_search *search;
    CHECK(!polarsoft_pdcch_search_new("{\"message_len\": [9, 39, 9], \"rnti\": 1}", "{\"iterations\": 3}", &search));
    CHECK(strstr(polarsoft_pdcch_search_warnings(search), "iterations") != NULL);
    static union {
        float llrs[CCE];
        polarsoft_dci dcis[2];
    } shared;
    float *llrs = shared.llrs;
    polarsoft_dci dcis[2];
    size_t found = 1;
    FAILS(polarsoft_search_pdcch(NULL, llrs, CCE, AT(0, CCE), dcis, 2, &found), BAD_POINTER, "search");
    CHECK(found == 0);
    FAILS(polarsoft_search_pdcch(search, NULL, CCE, AT(0, CCE), dcis, 2, &found), BAD_POINTER, "LLRs");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, NULL, 1, dcis, 2, &found), BAD_POINTER, "candidates");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), NULL, 2, &found), BAD_POINTER, "DCIs");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), dcis, 2, NULL), BAD_POINTER, "place");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), shared.dcis, 2, &found), BAD_POINTER, "overlaps");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), dcis, 1, &found), BAD_LENGTH, "1 x 2 DCIs");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(1, CCE), dcis, 2, &found), BAD_LENGTH, "candidate 0");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(SIZE_MAX, CCE), dcis, 2, &found), BAD_LENGTH, "candidate 0");
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, 1), dcis, 2, &found), BAD_VALUE, "108");
    FAILS(polarsoft_search_pdcch_int8(search, NULL, 0, 0, NULL, 0, NULL, 0, &found), BAD_VALUE, "scale");
    CHECK(!polarsoft_search_pdcch(search, NULL, 0, NULL, 0, NULL, 0, &found) && found == 0);
    CHECK(!polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), dcis, 2, &found) && found == 0);
    llrs[5] = NAN;
    FAILS(polarsoft_search_pdcch(search, llrs, CCE, AT(0, CCE), dcis, 2, &found), BAD_VALUE, "index 5");
    polarsoft_pdcch_search_free(search);
}

int main(int count, char **arguments) {
    FILE *files[3];
    for (int index = 0; index < 3; index++) {
        if (!CHECK(count == 4 && (files[index] = fopen(arguments[1 + index], "r")))) {
            return 1;
        }
    }
    samples(files[0]);
    as_the_command_line(files[1], files[2]);
    bad_descriptions();
    bad_calls();
    fclose(files[0]), fclose(files[1]), fclose(files[2]);
    return failures > 0;
}
