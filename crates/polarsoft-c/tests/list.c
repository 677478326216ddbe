/* The list, against its definition. */

#include "check.h"

enum { N = 16, L = 8, FRAMES = 2 };

/* -ln P(word | LLRs) among all words. */
static double metric_of(const uint8_t *word, const float *llrs) {
    double metric = 0;
    for (size_t bit = 0; bit < N; bit++) {
        metric += log1p(exp(word[bit] ? llrs[bit] : -llrs[bit]));
    }
    return metric;
}

/* Frame 0 is clean. Frame 1 is noisy, and only a word further down its list passes the CRC. */
static void list_of(const char *description, size_t words_of_clean_frame) {
    static const float NOISY[N] = {2.5f, 3.0f, -1.0f, 0.1f, -0.3f, 0.6f, 3.0f, -0.3f,
                                   0.1f, 1.5f, -0.6f, 1.0f, -1.4f, -1.0f, -0.2f, -3.4f};
    polarsoft_code *code;
    polarsoft_decoder *decoder;
    CHECK(!polarsoft_code_new("{\"codeword_len\": 16, \"message_len\": 5, \"crc\": 6}", &code));
    CHECK(!polarsoft_decoder_new(code, description, &decoder));
    CHECK(polarsoft_list_len(decoder) == L);

    float llrs[FRAMES][N];
    for (size_t bit = 0; bit < N; bit++) {
        llrs[0][bit] = 6 + (float)bit / 4;
        llrs[1][bit] = NOISY[bit];
    }
    uint8_t decision[FRAMES][N], words[FRAMES][L][N], passes[FRAMES][L];
    double metrics[FRAMES][L];
    const polarsoft_output outputs[] = {{POLARSOFT_CODEWORD, decision, sizeof decision},
                                        {POLARSOFT_LIST_CODEWORD, words, sizeof words},
                                        {POLARSOFT_LIST_METRIC, metrics, sizeof metrics},
                                        {POLARSOFT_LIST_CRC_OK, passes, sizeof passes}};
    CHECK(!polarsoft_decode(decoder, &llrs[0][0], FRAMES * N, outputs, 4));

    for (size_t frame = 0; frame < FRAMES; frame++) {
        for (size_t rank = 0; rank < L; rank++) {
            if (frame == 0 && rank >= words_of_clean_frame) {
                CHECK(isinf(metrics[frame][rank]) && !passes[frame][rank] && !memchr(words[frame][rank], 1, N));
            } else {
                CHECK(fabs(metrics[frame][rank] - metric_of(words[frame][rank], llrs[frame])) < 1e-3);
                CHECK(rank == 0 || metrics[frame][rank - 1] <= metrics[frame][rank]);
            }
        }
        const uint8_t *first = memchr(passes[frame], 1, L);
        CHECK(first && (first == passes[frame]) == (frame == 0));
        CHECK(first && memcmp(decision[frame], words[frame][first - passes[frame]], N) == 0);
    }
    polarsoft_decoder_free(decoder);
    polarsoft_code_free(code);
}

static void what_is_not_given(void) {
    polarsoft_code *code;
    polarsoft_decoder *scan, *longer_than_the_code;
    CHECK(!polarsoft_code_new("{\"codeword_len\": 8, \"message_len\": 2}", &code));
    CHECK(!polarsoft_decoder_new(code, "{\"kind\": \"scan\"}", &scan));
    CHECK(!polarsoft_decoder_new(code, "{\"list_size\": 32}", &longer_than_the_code));
    CHECK(polarsoft_list_len(NULL) == 0 && polarsoft_list_len(scan) == 0);
    CHECK(polarsoft_list_len(longer_than_the_code) == 4);
    CHECK(polarsoft_output_size(longer_than_the_code, POLARSOFT_LIST_CRC_OK) == 0);
    const polarsoft_output metrics = {POLARSOFT_LIST_METRIC, NULL, 0};
    FAILS(polarsoft_decode(scan, NULL, 0, &metrics, 1), NO_SUCH_OUTPUT, "POLARSOFT_LIST_METRIC");
    polarsoft_decoder_free(scan);
    polarsoft_decoder_free(longer_than_the_code);
    polarsoft_code_free(code);
}

int main(void) {
    list_of("{\"list_size\": 8}", L);
    list_of("{\"kind\": \"fscl\", \"list_size\": 8, \"first_list_size\": 1}", 1);
    what_is_not_given();
    return failures > 0;
}
