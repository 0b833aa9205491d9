// LD2 breathes under a timer's PWM, and the blue button
// sets its pace. Click D13 and show it in the analyser, to
// watch the duty cycle move.
#include <stdio.h>
#include "device.h"

enum { PWM_HZ = 1000, PWM_STEPS = 1000, LED_PIN = 5, BUTTON_PIN = 13 };

static const uint32_t breaths_ms[] = {3000, 1200, 400};
static volatile uint32_t pace; // an index into breaths_ms

// The ST-LINK's 8 MHz, / 8 * 336 / 4 = 84 MHz.
static void start_pll(void) {
  RCC->CR |= RCC_CR_HSEBYP | RCC_CR_HSEON;
  while (!(RCC->CR & RCC_CR_HSERDY)) {}
  RCC->PLLCFGR = RCC_PLLCFGR_PLLSRC | 8 << RCC_PLLCFGR_PLLM_Pos | 336 << RCC_PLLCFGR_PLLN_Pos |
                 1 << RCC_PLLCFGR_PLLP_Pos | 7 << RCC_PLLCFGR_PLLQ_Pos;
  RCC->CR |= RCC_CR_PLLON;
  while (!(RCC->CR & RCC_CR_PLLRDY)) {}

  // Flash needs two wait states at this speed, and APB1 may
  // run at only half of it.
  FLASH->ACR = 2 << FLASH_ACR_LATENCY_Pos | FLASH_ACR_PRFTEN | FLASH_ACR_ICEN | FLASH_ACR_DCEN;
  RCC->CFGR = 4 << RCC_CFGR_PPRE1_Pos | 2 << RCC_CFGR_SW_Pos;
  while ((RCC->CFGR & RCC_CFGR_SWS) != 2 << RCC_CFGR_SWS_Pos) {}
  SystemCoreClock = 84000000;
}

static void start_pwm(void) {
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIOAEN;
  RCC->APB1ENR |= RCC_APB1ENR_TIM2EN;
  // AF1 is TIM2's channel 1.
  GPIOA->AFRL |= 1 << 4 * LED_PIN;
  GPIOA->MODER |= 2 << 2 * LED_PIN; // alternate function

  // A divided bus gives its timers twice its clock.
  TIM2->PSC = SystemCoreClock / (PWM_HZ * PWM_STEPS) - 1;
  TIM2->ARR = PWM_STEPS - 1;
  // High while CNT < CCR1.
  TIM2->CCMR1 = 6 << TIM_CCMR1_OC1M_Pos | TIM_CCMR1_OC1PE;
  TIM2->CCER = TIM_CCER_CC1E;
  TIM2->EGR = TIM_EGR_UG; // loads the prescaler
  TIM2->DIER = TIM_DIER_UIE;
  TIM2->CR1 = TIM_CR1_CEN;
  NVIC_EnableIRQ(TIM2_IRQn);
}

static void start_button(void) {
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIOCEN;
  RCC->APB2ENR |= RCC_APB2ENR_SYSCFGEN;
  // Line 13 listens to port C.
  SYSCFG->EXTICR4 = 2 << SYSCFG_EXTICR4_EXTI13_Pos;
  // A press pulls the pin low.
  EXTI->FTSR |= 1 << BUTTON_PIN;
  EXTI->IMR |= 1 << BUTTON_PIN;
  NVIC_EnableIRQ(EXTI15_10_IRQn);
}

// Once in each period of the PWM.
void TIM2_IRQHandler(void) {
  static float phase; // from -1 to 1 in a breath
  TIM2->SR = ~TIM_SR_UIF;
  phase += 2.0f / breaths_ms[pace];
  if (phase >= 1) phase -= 2;
  float swell = 1 - __builtin_fabsf(phase);
  // Squared, since the eye is keener in the dark.
  TIM2->CCR1 = PWM_STEPS * swell * swell;
}

void EXTI15_10_IRQHandler(void) {
  EXTI->PR = 1 << BUTTON_PIN;
  pace = (pace + 1) % (sizeof breaths_ms / sizeof *breaths_ms);
}

int main(void) {
  start_pll();
  start_pwm();
  start_button();
  printf("Running at %u MHz. Press the blue button.\n", (unsigned)(SystemCoreClock / 1000000));

  for (;;) {
    uint32_t shown = pace;
    printf("A breath takes %u ms\n", (unsigned)breaths_ms[shown]);
    while (pace == shown) __WFI();
  }
}
