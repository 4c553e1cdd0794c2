// Calls the library wrongly in each way that it can notice. The argument is the default lli core's pcm.toml.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "pcm_rtl.h"

enum { BITS = 232, LLRS = 512 };

static int failures;

static void check(int holds, int line) {
  if (!holds) printf("line %d: the last error is \"%s\"\n", line, pcm_rtl_last_error());
  failures += !holds;
}

#define HOLDS(condition) check(condition, __LINE__)
#define FAILS(call, failure, words) HOLDS((call) == (failure) && strstr(pcm_rtl_last_error(), words))

int main(int argc, char **argv) {
  static uint8_t payload[2 * BITS], coded[2 * LLRS];
  static int8_t llrs[2 * LLRS];
  static double reals[2] = {1.25, NAN};
  uint16_t status[2];

  HOLDS(argc == 2 && !*pcm_rtl_last_error() && strchr(pcm_rtl_version(), '.'));
  FAILS(pcm_rtl_open(NULL), NULL, "path is a null pointer");
  FAILS(pcm_rtl_open("missing\xff.toml"), NULL, "cannot read missing");
  FAILS(pcm_rtl_open("broken.toml"), NULL, "--n 300 is not a power of two");
  FAILS(pcm_rtl_payload_bits(NULL), 0, "model is a null pointer");
  FAILS(pcm_rtl_frame_bits(NULL), 0, "model is a null pointer");
  pcm_rtl_free(NULL);

  PcmRtlModel *model = pcm_rtl_open("no-core.toml");
  HOLDS(pcm_rtl_encode(model, payload, BITS, coded, LLRS) == 0);
  FAILS(pcm_rtl_decode(model, llrs, LLRS, payload, BITS, status, 1), -1, "names no core");
  pcm_rtl_free(model);

  model = pcm_rtl_open("nr.toml");
  HOLDS(pcm_rtl_encode(model, payload, 32, coded, 864) == 0);
  FAILS(pcm_rtl_decode(model, llrs, 864, payload, 32, status, 1), -1, "arch = \"nr\"");
  FAILS(pcm_rtl_with_word(model, 0), NULL, "--arch nr");
  pcm_rtl_free(model);

  model = pcm_rtl_open("downlink.toml");
  FAILS(pcm_rtl_with_word(NULL, 0), NULL, "model is a null pointer");
  FAILS(pcm_rtl_with_word(model, 0x0002000000d80028), NULL, "not the number of a link");
  FAILS(pcm_rtl_with_word(model, 0x8001000000d80028), NULL, "not the number of a link");
  FAILS(pcm_rtl_with_word(model, 0x0001000000d8008d), NULL, "1 to 140");
  pcm_rtl_free(model);

  model = pcm_rtl_open(argv[1]);
  FAILS(pcm_rtl_encode(NULL, payload, BITS, coded, LLRS), -1, "model is a null pointer");
  FAILS(pcm_rtl_encode(model, NULL, BITS, coded, LLRS), -1, "payload is a null pointer");
  FAILS(pcm_rtl_encode(model, payload, BITS, NULL, LLRS), -1, "coded is a null pointer");
  FAILS(pcm_rtl_encode(model, payload, BITS - 1, coded, LLRS), -1, "a frame has 232 payload bits");
  FAILS(pcm_rtl_encode(model, payload, BITS, coded, LLRS - 1), -1, "must have 512");
  FAILS(pcm_rtl_encode(model, payload, (size_t)-1, coded, LLRS), -1, "negative");
  FAILS(pcm_rtl_encode(model, coded + 9, BITS, coded, LLRS), -1, "overlap");
  payload[BITS + 4] = 2;
  FAILS(pcm_rtl_encode(model, payload, 2 * BITS, coded, 2 * LLRS), -1, "bit 4 of frame 1");

  FAILS(pcm_rtl_quantise(NULL, reals, llrs, 1), -1, "model is a null pointer");
  FAILS(pcm_rtl_quantise(model, NULL, llrs, 1), -1, "llrs is a null pointer");
  FAILS(pcm_rtl_quantise(model, reals, NULL, 1), -1, "quantised is a null pointer");
  FAILS(pcm_rtl_quantise(model, reals, llrs, 2), -1, "LLR 1 is NaN");

  FAILS(pcm_rtl_decode(NULL, llrs, LLRS, payload, BITS, status, 1), -1, "model is a null pointer");
  FAILS(pcm_rtl_decode(model, NULL, LLRS, payload, BITS, status, 1), -1, "llrs is a null pointer");
  FAILS(pcm_rtl_decode(model, llrs, LLRS, NULL, BITS, status, 1), -1, "payload is a null pointer");
  FAILS(pcm_rtl_decode(model, llrs, LLRS, payload, BITS, NULL, 1), -1, "status is a null pointer");
  FAILS(pcm_rtl_decode(model, llrs, LLRS + 1, payload, BITS, status, 1), -1, "a frame has 512 LLRs");
  FAILS(pcm_rtl_decode(model, llrs, LLRS, payload, BITS + 1, status, 1), -1, "must have 232");
  FAILS(pcm_rtl_decode(model, llrs, 2 * LLRS, payload, 2 * BITS, status, 1), -1, "status words");

  HOLDS(pcm_rtl_encode(model, NULL, 0, NULL, 0) == 0);
  HOLDS(pcm_rtl_decode(model, NULL, 0, NULL, 0, NULL, 0) == 0);

  // After all that, two frames still make the round trip.
  payload[BITS + 4] = 1;
  HOLDS(pcm_rtl_encode(model, payload, 2 * BITS, coded, 2 * LLRS) == 0);
  for (int i = 0; i < 2 * LLRS; i++) llrs[i] = coded[i] ? -128 : 127;
  payload[BITS + 4] = 0;
  HOLDS(pcm_rtl_decode(model, llrs, 2 * LLRS, payload, 2 * BITS, status, 2) == 0 && payload[BITS + 4] == 1);
  HOLDS(status[1] == (PCM_RTL_GOOD | PCM_RTL_BLOCK_PASSED | PCM_RTL_BLOCK_PASSED << 1));
  pcm_rtl_free(model);

  if (!failures) puts("PASS");
  return failures != 0;
}
