// A light runs round the four LEDs. SysTick keeps the time,
// and the core sleeps between its ticks.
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
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIODEN;
  // The LEDs are on PD12 to PD15: outputs.
  for (int pin = 12; pin <= 15; pin++) GPIOD->MODER |= 1u << 2 * pin;

  for (int position = 0;; position = (position + 1) % 4) {
    GPIOD->ODR = 1u << (12 + position);
    delay(100);
  }
}
