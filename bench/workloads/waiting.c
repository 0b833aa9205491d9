/* Waits for its tick count for ten seconds, as HAL_Delay does, or with SLEEP in WFI. */
#include <stdint.h>

extern volatile uint32_t ticks;

__attribute__((noipa)) static uint32_t now(void) { return ticks; }

int main(void) {
  while (now() < 10000) {
#ifdef SLEEP
    __asm volatile("wfi");
#endif
  }
  return 0;
}
