// The models of pcm-rtl. Link with -lpcm_rtl_c. Licence: MIT OR Apache-2.0.
//
// - A function that returns int gives 0, or -1 if it fails; pcm_rtl_last_error() then says why.
// - A pointer is NULL, which is an error, or points to as many elements as its length says.
// - Arrays hold whole frames, one after another. A bit is a uint8_t, 0 or 1. A positive LLR means bit 0.

#ifndef PCM_RTL_H
#define PCM_RTL_H

// Made by cbindgen from bindings/c/src/lib.rs; run `make c-header` after a change there.

#include <stddef.h>
#include <stdint.h>

// Status: every check passed.
#define PCM_RTL_GOOD 1

// Status: the strategy called for a second round.
#define PCM_RTL_SECOND_ROUND 2

// Status: the final mutual bits break the sharing rule.
#define PCM_RTL_SHARING_BROKEN 8

// Status: block 0 passed its CRC. Shift it left by b for block b.
#define PCM_RTL_BLOCK_PASSED 256

// A code and the decoder of its core. Threads can share one.
typedef struct PcmRtlModel PcmRtlModel;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Reads a pcm.toml, such as the one in a core's folder. Returns NULL if it fails.
struct PcmRtlModel *pcm_rtl_open(const char *path);

// A new model of the same core, for the frames of one word of s_axis_config_tdata: a mode, or a code of 5G. Free it like any other.
// Returns NULL for a word that the core does not allow.
struct PcmRtlModel *pcm_rtl_with_word(const struct PcmRtlModel *model,
                                      uint64_t word);

// Frees a model, which must not be used again. NULL is allowed.
void pcm_rtl_free(struct PcmRtlModel *model);

// Why this thread's last failed call failed, or "". The text lasts until its next one fails.
const char *pcm_rtl_last_error(void);

// The library's version, such as "0.1.0".
const char *pcm_rtl_version(void);

// The payload bits of a frame, or 0 if the model is NULL.
size_t pcm_rtl_payload_bits(const struct PcmRtlModel *model);

// The coded bits of a frame, and so its LLRs, or 0 if the model is NULL.
size_t pcm_rtl_frame_bits(const struct PcmRtlModel *model);

// Encodes whole frames. The coded bits are in transmission order.
int pcm_rtl_encode(const struct PcmRtlModel *model,
                   const uint8_t *payload,
                   size_t payload_length,
                   uint8_t *coded,
                   size_t coded_length);

// Scales, rounds and clamps `length` LLRs to the bytes that the core takes. A NaN is an error.
int pcm_rtl_quantise(const struct PcmRtlModel *model, const double *llrs, int8_t *quantised, size_t length);

// Decodes `frames` frames as the core would, from the bytes of its s_axis_tdata. Each gets its payload,
// and its m_axis_tuser in `status`. A frame that is not good is a result, and no error.
int pcm_rtl_decode(const struct PcmRtlModel *model,
                   const int8_t *llrs,
                   size_t llrs_length,
                   uint8_t *payload,
                   size_t payload_length,
                   uint16_t *status,
                   size_t frames);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PCM_RTL_H */
