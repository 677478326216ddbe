/* What programs that are already built rely on. If the header departs from it, this does not compile. */

#include <polarsoft.h>

/* Release 0.2.0. */
_Static_assert(POLARSOFT_OK == 0 && POLARSOFT_BAD_POINTER == 1 && POLARSOFT_BAD_LENGTH == 2, "");
_Static_assert(POLARSOFT_BAD_DESCRIPTION == 3 && POLARSOFT_BAD_VALUE == 4 && POLARSOFT_NO_SUCH_OUTPUT == 5, "");
_Static_assert(POLARSOFT_INTERNAL_ERROR == 6, "");
_Static_assert(POLARSOFT_MESSAGE == 1 && POLARSOFT_CODEWORD == 2 && POLARSOFT_APP == 3 && POLARSOFT_EXTRINSIC == 4, "");
_Static_assert(POLARSOFT_MESSAGE_LLR == 5 && POLARSOFT_CRC_OK == 6 && POLARSOFT_ERROR_PROBABILITY == 7, "");
_Static_assert(POLARSOFT_LN_UNLISTED == 8 && POLARSOFT_ITERATIONS == 9 && POLARSOFT_FALSE_ALARM_PROBABILITY == 10, "");
_Static_assert(POLARSOFT_RNTI == 11 && POLARSOFT_SFN == 12 && POLARSOFT_HALF_FRAME == 13, "");
_Static_assert(POLARSOFT_K_SSB == 14 && POLARSOFT_SSB_INDEX == 15, "");
_Static_assert(sizeof(polarsoft_status) == 4 && sizeof(polarsoft_field) == 4, "");
_Static_assert(sizeof(polarsoft_output) == 3 * sizeof(void *), "");
_Static_assert(offsetof(polarsoft_output, values) == sizeof(void *) && offsetof(polarsoft_output, field) == 0, "");
const char *polarsoft_version(void);
const char *polarsoft_last_error(void);
polarsoft_status polarsoft_code_new(const char *, polarsoft_code **);
void polarsoft_code_free(polarsoft_code *);
size_t polarsoft_codeword_len(const polarsoft_code *);
size_t polarsoft_message_len(const polarsoft_code *);
const char *polarsoft_code_description(const polarsoft_code *);
const char *polarsoft_code_warnings(const polarsoft_code *);
polarsoft_status polarsoft_encode(const polarsoft_code *, const uint8_t *, size_t, uint8_t *, size_t);
polarsoft_status polarsoft_decoder_new(const polarsoft_code *, const char *, polarsoft_decoder **);
void polarsoft_decoder_free(polarsoft_decoder *);
const char *polarsoft_decoder_description(const polarsoft_decoder *);
const char *polarsoft_decoder_warnings(const polarsoft_decoder *);
size_t polarsoft_output_size(const polarsoft_decoder *, polarsoft_field);
polarsoft_status polarsoft_decode(const polarsoft_decoder *, const float *, size_t, const polarsoft_output *, size_t);
polarsoft_status polarsoft_decode_int8(const polarsoft_decoder *, const int8_t *, size_t, float,
                                       const polarsoft_output *, size_t);
polarsoft_status polarsoft_check(const polarsoft_decoder *, const float *, size_t, const char **);
polarsoft_status polarsoft_check_int8(const polarsoft_decoder *, const int8_t *, size_t, float, const char **);

/* Release 0.3.0. */
_Static_assert(POLARSOFT_LIST_SIZE == 16 && POLARSOFT_LIST_CODEWORD == 17 && POLARSOFT_LIST_METRIC == 18, "");
_Static_assert(POLARSOFT_LIST_CRC_OK == 19, "");
_Static_assert(sizeof(polarsoft_candidate) == 2 * sizeof(size_t) && offsetof(polarsoft_candidate, start) == 0, "");
#define IS_IN_DCI(field, offset) (offsetof(polarsoft_dci, field) == 2 * sizeof(size_t) + offset)
_Static_assert(offsetof(polarsoft_dci, candidate) == 0 && IS_IN_DCI(rnti, 0) && IS_IN_DCI(error_probability, 4), "");
_Static_assert(IS_IN_DCI(false_alarm_probability, 8) && IS_IN_DCI(message, 12), "");
_Static_assert(sizeof(polarsoft_dci) == 2 * sizeof(size_t) + 152, "");
size_t polarsoft_list_len(const polarsoft_decoder *);
polarsoft_status polarsoft_pdcch_search_new(const char *, const char *, polarsoft_pdcch_search **);
void polarsoft_pdcch_search_free(polarsoft_pdcch_search *);
const char *polarsoft_pdcch_search_warnings(const polarsoft_pdcch_search *);
polarsoft_status polarsoft_search_pdcch(const polarsoft_pdcch_search *, const float *, size_t,
                                        const polarsoft_candidate *, size_t, polarsoft_dci *, size_t, size_t *);
polarsoft_status polarsoft_search_pdcch_int8(const polarsoft_pdcch_search *, const int8_t *, size_t, float,
                                             const polarsoft_candidate *, size_t, polarsoft_dci *, size_t, size_t *);

int main(void) { return 0; }
