/* A FIR filter and a block match with the SIMD instructions. */
#include <arm_acle.h>
#include <stdint.h>
#include <stdio.h>

enum { TAP_PAIRS = 32, SAMPLE_PAIRS = 256 };

static int32_t taps[TAP_PAIRS], samples[SAMPLE_PAIRS + TAP_PAIRS];

int main(void) {
  uint32_t state = 1, sum = 0;
  for (int i = 0; i < TAP_PAIRS; i++) taps[i] = (state = state * 1664525u + 1013904223u) & 0x0fff0fff;
  for (int round = 0; round < 130000; round++) {
    for (int i = 0; i < SAMPLE_PAIRS; i++) {
      int32_t filtered = 0;
      for (int tap = 0; tap < TAP_PAIRS; tap++) filtered = __smlad(samples[i + tap], taps[tap], filtered);
      samples[i] = __qadd16(__ssat(filtered >> 15, 16), state = state * 1664525u + 1013904223u);
      sum = __usada8(samples[i], samples[i + 1], sum);
    }
  }
  printf("%08lx\n", sum);
  return 0;
}
