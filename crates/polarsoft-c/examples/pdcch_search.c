/* Sends one DCI in a control region of eight CCEs, and finds it again without being told its place, size or RNTI. */

#include <polarsoft.h>
#include <stdio.h>
#include <stdlib.h>

enum { CCE = 108, REGION = 8 * CCE, CANDIDATES = 8 + 4 + 2 + 1, SIZES = 2 };

static void must(polarsoft_status status) {
    if (status != POLARSOFT_OK) {
        fprintf(stderr, "%s\n", polarsoft_last_error());
        exit(1);
    }
}

/* Stands in for the base station, the channel and the demapper. The DCI takes CCEs 4 and 5, and the rest is noise. */
static void receive(float llrs[REGION]) {
    const uint8_t message[13] = {1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0, 0, 1};
    uint8_t word[2 * CCE];
    polarsoft_code *code;
    must(polarsoft_code_new("{\"kind\": \"nr-dci\", \"codeword_len\": 216, \"message_len\": 13,"
                            " \"rnti\": \"0x4601\", \"scrambling_id\": 500}",
                            &code));
    must(polarsoft_encode(code, message, sizeof message, word, sizeof word));
    polarsoft_code_free(code);
    for (size_t index = 0; index < REGION; index++) {
        llrs[index] = (float)(rand() % 601 - 300) / 100;
    }
    for (size_t bit = 0; bit < sizeof word; bit++) {
        llrs[4 * CCE + bit] += word[bit] ? -2.0f : 2.0f;
    }
}

int main(void) {
    polarsoft_pdcch_search *search;
    must(polarsoft_pdcch_search_new("{\"message_len\": [13, 39], \"rnti\": \"0x4601,0xffff\", \"scrambling_id\": 500}",
                                    "{\"list_size\": 8}", &search));

    /* A UE takes its candidates from the hash of TS 38.213, 10.1. These are all that the region has. */
    polarsoft_candidate candidates[CANDIDATES], *next = candidates;
    for (size_t len = CCE; len <= REGION; len *= 2) {
        for (size_t start = 0; start < REGION; start += len) {
            *next++ = (polarsoft_candidate){start, len};
        }
    }

    float llrs[REGION];
    polarsoft_dci dcis[CANDIDATES * SIZES];
    size_t found;
    receive(llrs);
    must(polarsoft_search_pdcch(search, llrs, REGION, candidates, CANDIDATES, dcis, CANDIDATES * SIZES, &found));
    for (const polarsoft_dci *dci = dcis; dci < dcis + found; dci++) {
        const polarsoft_candidate place = candidates[dci->candidate];
        printf("CCE %zu, level %zu, RNTI %#x: ", place.start / CCE, place.len / CCE, (unsigned)dci->rnti);
        for (size_t bit = 0; bit < dci->message_len; bit++) {
            putchar('0' + dci->message[bit]);
        }
        putchar('\n');
    }
    polarsoft_pdcch_search_free(search);
    return 0;
}
