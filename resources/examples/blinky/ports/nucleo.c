// The green LED blinks. SysTick keeps the time, and the
// core sleeps between its ticks.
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
  // A port does nothing until it has a clock.
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIOAEN;
  // LD2 is on PA5: make that an output.
  GPIOA->MODER |= 1u << GPIO_MODER_MODER5_Pos;

  for (;;) {
    GPIOA->ODR ^= 1u << 5;
    delay(250);
  }
}
