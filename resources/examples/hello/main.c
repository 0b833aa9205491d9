// Prints on the UART and exits. The same ELF runs on QEMU's
// mps2-an386, where no cycles are counted.
#include <math.h>
#include <stdio.h>
#include "device.h"

// The area of a circle of radius 1, from thin strips. It is
// all single precision, so the FPU does the work.
static float circle_area(int strips) {
  float sum = 0;
  for (int i = 0; i < strips; i++) {
    float x = (i + 0.5f) / strips;
    sum += sqrtf(1 - x * x);
  }
  return 4 * sum / strips;
}

// volatile, or the compiler might work out the answer
// itself.
static volatile int strips = 1000;
static volatile float area;

int main(void) {
  puts("Hello, world!");

  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;
  uint32_t start = DWT->CYCCNT;
  area = circle_area(strips);
  uint32_t cycles = DWT->CYCCNT - start;

  printf("Pi is about %.4f, and finding that out took %u cycles.\n", area, cycles);
  return 0; // the exit status of `tailchain run`
}
