// Once code has used the FPU, an interrupt has 17 more
// registers to preserve: S0 to S15 and FPSCR. With lazy
// stacking, which is on from reset, the core only makes
// room for them. It saves them if and when the handler uses
// the FPU.
//
// The DWT's EXCCNT counts the cycles of entry and return,
// and here those of the late save too.
#include <stdbool.h>
#include <stdio.h>
#include "device.h"

// No peripheral is wired to it, so it is free for software
// to pend.
#define LINE IRQ10_IRQn

static volatile float level = 1;

// Never inlined, so that the compiler cannot move a
// floating-point instruction to before a reading.
__attribute__((noinline)) static void use_the_fpu(void) { level *= 0.5f; }

static volatile bool handler_uses_fpu;
// The counter has 8 bits, and wraps.
static volatile uint8_t at_start, at_end;

void IRQ10_IRQHandler(void) {
  at_start = DWT->EXCCNT;
  if (handler_uses_fpu) use_the_fpu();
  at_end = DWT->EXCCNT;
}

enum { MAIN_USES_FPU = 1, HANDLER_USES_FPU = 2, LAZY = 4 };

static void show(const char *title, int settings) {
  FPU->FPCCR = FPU_FPCCR_ASPEN_Msk | (settings & LAZY ? FPU_FPCCR_LSPEN_Msk : 0);
  handler_uses_fpu = settings & HANDLER_USES_FPU;

  // Any floating-point instruction sets CONTROL.FPCA, which
  // tells the core that there are registers to preserve.
  __set_CONTROL(__get_CONTROL() & ~CONTROL_FPCA_Msk);
  __ISB();
  if (settings & MAIN_USES_FPU) use_the_fpu();

  uint8_t before = DWT->EXCCNT;
  NVIC_SetPendingIRQ(LINE);
  uint8_t after = DWT->EXCCNT;

  uint8_t entry = at_start - before, late_save = at_end - at_start, back = after - at_end;
  printf("%-30s %5u %10u %7u %6u\n", title, entry, late_save, back, entry + late_save + back);
}

int main(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_EXCEVTENA_Msk;
  NVIC_EnableIRQ(LINE);

  puts("Who uses the FPU               entry  late save  return  total");
  show("nobody", LAZY);
  show("main, stacking at once", MAIN_USES_FPU);
  show("both, stacking at once", MAIN_USES_FPU | HANDLER_USES_FPU);
  show("main, stacking lazily", MAIN_USES_FPU | LAZY);
  show("both, stacking lazily", MAIN_USES_FPU | HANDLER_USES_FPU | LAZY);
  puts("Notice: with lazy stacking every handler starts as\n"
       "soon as if there were no FPU, and only one that\n"
       "uses it pays.");
  return 0;
}
