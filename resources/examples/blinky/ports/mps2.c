// A light runs to and fro along the LEDs. SysTick keeps the
// time, and the core sleeps between its ticks.
#include "device.h"

// volatile, because it changes behind the back of the loop
// that reads it.
static volatile uint32_t milliseconds;

void SysTick_Handler(void) { milliseconds++; }

static void delay(uint32_t duration) {
  uint32_t start = milliseconds;
  // Sleep until the next interrupt.
  while (milliseconds - start < duration) __WFI();
}

int main(void) {
  SysTick_Config(SystemCoreClock / 1000);

  int position = 0;
  int direction = 1;
  for (;;) {
    SCC->CFG1 = 1u << position;
    delay(100);
    position += direction;
    if (position == 0 || position == 7) direction = -direction;
  }
}
