/* Never sleeps and never ends, and keeps changing 64 KB of memory under a 1 kHz tick. */
#include "mps2.h"

static uint32_t table[16384];
static volatile uint32_t ticks;

void SysTick_Handler(void) { ticks++; }

__attribute__((noinline)) static uint32_t mix(uint32_t value) {
  value ^= value << 13;
  value ^= value >> 17;
  return value ^ value << 5;
}

int main(void) {
  SYST_RVR = 24999;
  SYST_CSR = 7;
  for (uint32_t value = 1;;) {
    value = mix(value);
    table[value % 16384] += table[ticks % 16384] + value;
  }
}
