// Decodes frames of LLR bytes from standard input as a core would, and prints each one's status and payload.
//
//   cc decode.c -I$LIBRARY -L$LIBRARY -Wl,-rpath,$LIBRARY -lpcm_rtl_c -o decode
//   ./decode core/pcm.toml < llrs.i8
#include <stdio.h>
#include <stdlib.h>

#include "pcm_rtl.h"

static int fail(const char *why) {
  fprintf(stderr, "error: %s\n", why);
  return 2;
}

int main(int argc, char **argv) {
  if (argc != 2) return fail("usage: decode PCM_TOML < LLRS");
  PcmRtlModel *model = pcm_rtl_open(argv[1]);
  if (!model) return fail(pcm_rtl_last_error());

  size_t frame_bits = pcm_rtl_frame_bits(model), payload_bits = pcm_rtl_payload_bits(model), length;
  int8_t *llrs = malloc(frame_bits);
  uint8_t *payload = malloc(payload_bits);
  int outcome = 0;
  while ((length = fread(llrs, 1, frame_bits, stdin)) > 0) {
    uint16_t status;
    if (pcm_rtl_decode(model, llrs, length, payload, payload_bits, &status, 1) != 0) {
      outcome = fail(pcm_rtl_last_error());
      break;
    }
    printf("%04x ", status);
    for (size_t i = 0; i < payload_bits; i++) putchar('0' + payload[i]);
    puts(status & PCM_RTL_GOOD ? " good" : " failed");
  }

  free(payload);
  free(llrs);
  pcm_rtl_free(model);
  return outcome;
}
