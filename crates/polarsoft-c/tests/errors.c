/* The error paths of the functions on codes and decoders. */

#include "check.h"

enum { N = 8, K = 4 };

#define OUTPUT(field, values, size) &(polarsoft_output){POLARSOFT_##field, values, size}, 1

static void descriptions(const polarsoft_code *code) {
    static const char *const CODES[][2] = {
        {"", "cannot be read"},
        {"[8, 4]", "a JSON object"},
        {"{\"codeword_len\": 8, \"message_len\": 4} {}", "trailing"},
        {"{\"crc\": \"\xff\"}", "cannot be read"},
        {"{\"codeword_len\": 8, \"mesage_len\": 4}", "mesage_len"},
        {"{\"codeword_len\": 8, \"message_len\": 4, \"message_len\": 3}", "message_len is given twice"},
        {"{\"codeword_len\": -8, \"message_len\": 4}", "codeword_len"},
        {"{\"codeword_len\": 8, \"message_len\": 2, \"info_positions\": [7, 0.5]}", "info_positions[1]"},
        {"{\"codeword_len\": 8, \"message_len\": 2, \"constraints\": \"3,5\"}", "constraints"},
        {"{\"codeword_len\": 8, \"message_len\": 9}", "9"},
        {"{\"codeword_len\": 18446744073709551615, \"message_len\": 9}", "18446744073709551615"},
        {"{}", "0"},
    };
    for (size_t index = 0; index < sizeof CODES / sizeof *CODES; index++) {
        polarsoft_code *made = (polarsoft_code *)code;
        FAILS(polarsoft_code_new(CODES[index][0], &made), BAD_DESCRIPTION, CODES[index][1]);
        CHECK(made == NULL);
    }
    polarsoft_decoder *decoder;
    FAILS(polarsoft_decoder_new(code, "{\"list\": 8}", &decoder), BAD_DESCRIPTION, "list_size");
    FAILS(polarsoft_decoder_new(code, "{\"list_size\": 0}", &decoder), BAD_DESCRIPTION, "0");
    FAILS(polarsoft_decoder_new(code, "{\"kind\": \"sofscl2\"}", &decoder), BAD_DESCRIPTION, "so-fscl");
    CHECK(decoder == NULL);
}

static void null_handles(const polarsoft_code *code) {
    polarsoft_code *no_code;
    polarsoft_decoder *no_decoder;
    const char *warning = NULL;
    FAILS(polarsoft_code_new(NULL, &no_code), BAD_POINTER, "description");
    FAILS(polarsoft_code_new("{}", NULL), BAD_POINTER, "place");
    FAILS(polarsoft_decoder_new(NULL, "{}", &no_decoder), BAD_POINTER, "code");
    FAILS(polarsoft_decoder_new(code, NULL, &no_decoder), BAD_POINTER, "description");
    FAILS(polarsoft_decoder_new(code, "{}", NULL), BAD_POINTER, "place");
    FAILS(polarsoft_encode(NULL, NULL, 0, NULL, 0), BAD_POINTER, "code");
    FAILS(polarsoft_decode(NULL, NULL, 0, NULL, 0), BAD_POINTER, "decoder");
    FAILS(polarsoft_decode_int8(NULL, NULL, 0, 1, NULL, 0), BAD_POINTER, "decoder");
    FAILS(polarsoft_check_int8(NULL, NULL, 0, 1, NULL), BAD_POINTER, "place");
    FAILS(polarsoft_check(NULL, NULL, 0, &warning), BAD_POINTER, "decoder");
    CHECK(warning && !*warning);
    CHECK(!polarsoft_codeword_len(NULL) && !polarsoft_message_len(NULL) && !polarsoft_output_size(NULL, POLARSOFT_APP));
    CHECK(!*polarsoft_code_description(NULL) && !*polarsoft_code_warnings(NULL));
    CHECK(!*polarsoft_decoder_description(NULL) && !*polarsoft_decoder_warnings(NULL));
    polarsoft_code_free(no_code);
    polarsoft_decoder_free(no_decoder);
}

static void encoding(const polarsoft_code *code) {
    uint8_t message[K] = {1, 0, 1, 1}, word[N];
    CHECK(polarsoft_encode(code, message, K, word, N) == POLARSOFT_OK);
    CHECK(memcmp(word, (uint8_t[]){1, 0, 1, 0, 0, 1, 0, 1}, N) == 0);
    CHECK(polarsoft_encode(code, NULL, 0, NULL, 0) == POLARSOFT_OK);
    FAILS(polarsoft_encode(code, NULL, K, word, N), BAD_POINTER, "NULL");
    FAILS(polarsoft_encode(code, message, K, NULL, N), BAD_POINTER, "NULL");
    FAILS(polarsoft_encode(code, word, K, word, N), BAD_POINTER, "overlaps");
    FAILS(polarsoft_encode(code, message, K - 1, word, N), BAD_LENGTH, "3");
    FAILS(polarsoft_encode(code, message, K, word, N - 1), BAD_LENGTH, "7");
    message[2] = 2;
    FAILS(polarsoft_encode(code, message, K, word, N), BAD_VALUE, "2");
}

static void decoding(const polarsoft_decoder *decoder) {
    float llrs[N] = {-2, 1.5f, -1, -0.5f, 2.5f, -1.5f, 1, -2}, app[N + 1];
    const int8_t steps[N] = {4, -3, 2, 1, -5, 3, -2, 4};
    uint8_t message[K];
    CHECK(polarsoft_decode(decoder, NULL, 0, OUTPUT(APP, NULL, 0)) == POLARSOFT_OK);
    FAILS(polarsoft_decode(decoder, NULL, N, OUTPUT(MESSAGE, message, K)), BAD_POINTER, "LLRs is NULL");
    FAILS(polarsoft_decode(decoder, llrs, N, NULL, 1), BAD_POINTER, "outputs is NULL");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(MESSAGE, NULL, K)), BAD_POINTER, "POLARSOFT_MESSAGE is NULL");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(APP, llrs, sizeof llrs)), BAD_POINTER, "overlaps");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(APP, (char *)app + 1, sizeof llrs)), BAD_POINTER, "aligned");
    FAILS(polarsoft_decode(decoder, llrs, N - 1, OUTPUT(MESSAGE, message, K)), BAD_LENGTH, "7");
    FAILS(polarsoft_decode(decoder, llrs, (size_t)-N, OUTPUT(MESSAGE, message, K)), BAD_LENGTH, "cannot be");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(APP, app, N)), BAD_LENGTH, "1 x 32 bytes, not 8");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(APP, app, sizeof app)), BAD_LENGTH, "not 36");
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(CRC_OK, message, 1)), NO_SUCH_OUTPUT, "POLARSOFT_CRC_OK");
    FAILS(polarsoft_decode(decoder, llrs, N, &(polarsoft_output){999, app, 4}, 1), NO_SUCH_OUTPUT, polarsoft_version());
    FAILS(polarsoft_decode(decoder, llrs, N, &(polarsoft_output){0}, 1), NO_SUCH_OUTPUT, "no field 0");
    CHECK(polarsoft_output_size(decoder, 999) == 0 && polarsoft_output_size(decoder, INT32_MIN) == 0);

    const polarsoft_output twice[] = {{POLARSOFT_MESSAGE, message, K}, {POLARSOFT_MESSAGE, app, K}};
    const polarsoft_output shared[] = {{POLARSOFT_APP, app, sizeof llrs}, {POLARSOFT_EXTRINSIC, app + 1, sizeof llrs}};
    FAILS(polarsoft_decode(decoder, llrs, N, twice, 2), BAD_VALUE, "twice");
    FAILS(polarsoft_decode(decoder, llrs, N, shared, 2), BAD_POINTER, "overlaps");
    FAILS(polarsoft_decode_int8(decoder, steps, N, 0, OUTPUT(MESSAGE, message, K)), BAD_VALUE, "scale");
    FAILS(polarsoft_decode_int8(decoder, steps, N, NAN, OUTPUT(MESSAGE, message, K)), BAD_VALUE, "scale");
    llrs[5] = NAN;
    FAILS(polarsoft_decode(decoder, llrs, N, OUTPUT(MESSAGE, message, K)), BAD_VALUE, "index 5 of frame 0");

    /* None of that has harmed the decoder. */
    CHECK(polarsoft_decode_int8(decoder, steps, N, -0.5f, OUTPUT(MESSAGE, message, K)) == POLARSOFT_OK);
    CHECK(memcmp(message, (uint8_t[]){1, 0, 1, 1}, K) == 0);
}

/* Arrays of just the right size and never written, so that valgrind sees any step past them and any gap left. */
static void odd_batch(void) {
    const size_t frames = 37, n = 100, k = 41;
    polarsoft_code *code;
    polarsoft_decoder *decoder;
    CHECK(polarsoft_code_new("{\"codeword_len\": 100, \"message_len\": 41, \"crc\": 6}", &code) == POLARSOFT_OK);
    CHECK(polarsoft_decoder_new(code, "{}", &decoder) == POLARSOFT_OK);
    uint8_t *sent = malloc(frames * k), *words = malloc(frames * n), *got = malloc(frames * k), *ok = malloc(frames);
    float *llrs = malloc(frames * n * sizeof(float)), *app = malloc(frames * n * sizeof(float));
    for (size_t index = 0; index < frames * k; index++) {
        sent[index] = index * index % 7 < 2;
    }
    CHECK(polarsoft_encode(code, sent, frames * k, words, frames * n) == POLARSOFT_OK);
    for (size_t index = 0; index < frames * n; index++) {
        llrs[index] = index % 17 == 0 ? 0 : words[index] ? -4.0f : INFINITY;
    }
    const polarsoft_output outputs[] = {{POLARSOFT_MESSAGE, got, frames * k},
                                        {POLARSOFT_APP, app, frames * n * sizeof(float)},
                                        {POLARSOFT_CRC_OK, ok, frames}};
    CHECK(polarsoft_decode(decoder, llrs, frames * n, outputs, 3) == POLARSOFT_OK);
    CHECK(memcmp(got, sent, frames * k) == 0);
    for (size_t index = 0; index < frames * n; index++) {
        CHECK((app[index] < 0) == words[index] && ok[index / n] == 1);
    }
    free(sent), free(words), free(got), free(ok), free(llrs), free(app);
    polarsoft_decoder_free(decoder);
    polarsoft_code_free(code);
}

int main(void) {
    polarsoft_code *code;
    polarsoft_decoder *decoder;
    CHECK(!*polarsoft_last_error());
    CHECK(polarsoft_code_new("{\"codeword_len\": 8, \"message_len\": 4}", &code) == POLARSOFT_OK);
    CHECK(polarsoft_codeword_len(code) == N && polarsoft_message_len(code) == K);
    CHECK(polarsoft_decoder_new(code, "{}", &decoder) == POLARSOFT_OK);
    descriptions(code);
    null_handles(code);
    encoding(code);
    polarsoft_code_free(code);
    decoding(decoder);
    polarsoft_decoder_free(decoder);
    odd_batch();
    return failures > 0;
}
