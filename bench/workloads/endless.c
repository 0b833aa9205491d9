/* Repeats a workload for ever on the STM32F4 Discovery, with 1 kHz on an LED for the analyser. Link with --wrap=main. */
#include "mps2.h"

#define RCC_AHB1ENR REGISTER(0x40023830)
#define RCC_APB1ENR REGISTER(0x40023840)
#define GPIOD_MODER REGISTER(0x40020C00)
#define GPIOD_AFRH REGISTER(0x40020C24)
#define TIM4(offset) REGISTER(0x40000800 + (offset))

enum { CR1 = 0x00, CCMR1 = 0x18, CCER = 0x20, PSC = 0x28, ARR = 0x2C, CCR1 = 0x34 };

int __real_main(void);

int __wrap_main(void) {
  RCC_AHB1ENR |= 1 << 3;
  RCC_APB1ENR |= 1 << 2;
  GPIOD_MODER = 2 << 24; /* PD12 is TIM4's first channel */
  GPIOD_AFRH = 2 << 16;
  TIM4(PSC) = 84 - 1;
  TIM4(ARR) = 1000 - 1;
  TIM4(CCR1) = 250;
  TIM4(CCMR1) = 6 << 4;
  TIM4(CCER) = 1;
  TIM4(CR1) = 1;
  for (;;) __real_main();
}
