// A spirit level: the LED on the raised side brightens with
// the tilt. Drag the bubble beside the board to tilt it.
#include <stdio.h>
#include "accelerometer.h"
#include "device.h"

enum { PWM_HZ = 1000, PWM_STEPS = 1000, FIRST_LED_PIN = 12, READINGS_A_SECOND = 50, LEVEL_MILLI_G = 30 };

// The crystal's 8 MHz, / 8 * 336 / 2 = 168 MHz.
static void start_pll(void) {
  RCC->CR |= RCC_CR_HSEON;
  while (!(RCC->CR & RCC_CR_HSERDY)) {}
  RCC->PLLCFGR =
      RCC_PLLCFGR_PLLSRC | 8 << RCC_PLLCFGR_PLLM_Pos | 336 << RCC_PLLCFGR_PLLN_Pos | 7 << RCC_PLLCFGR_PLLQ_Pos;
  RCC->CR |= RCC_CR_PLLON;
  while (!(RCC->CR & RCC_CR_PLLRDY)) {}

  // Flash needs five wait states at this speed. APB1 may
  // run at a quarter of it, and APB2 at half.
  FLASH->ACR = 5 << FLASH_ACR_LATENCY_Pos | FLASH_ACR_PRFTEN | FLASH_ACR_ICEN | FLASH_ACR_DCEN;
  RCC->CFGR = 5 << RCC_CFGR_PPRE1_Pos | 4 << RCC_CFGR_PPRE2_Pos | 2 << RCC_CFGR_SW_Pos;
  while ((RCC->CFGR & RCC_CFGR_SWS) != 2 << RCC_CFGR_SWS_Pos) {}
  SystemCoreClock = 168000000;
}

// The LEDs, on PD12 to PD15, are TIM4's four channels.
static void start_leds(void) {
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIODEN;
  RCC->APB1ENR |= RCC_APB1ENR_TIM4EN;
  for (int pin = FIRST_LED_PIN; pin < FIRST_LED_PIN + 4; pin++) {
    GPIOD->AFRH |= 2 << 4 * (pin - 8); // AF2 is TIM4
    GPIOD->MODER |= 2u << 2 * pin;     // alternate function
  }

  // A divided bus gives its timers twice its clock.
  TIM4->PSC = SystemCoreClock / 2 / (PWM_HZ * PWM_STEPS) - 1;
  TIM4->ARR = PWM_STEPS - 1;
  // High while CNT < CCR.
  uint32_t pwm = 6 << TIM_CCMR1_OC1M_Pos | TIM_CCMR1_OC1PE;
  TIM4->CCMR1 = pwm | pwm << 8;
  TIM4->CCMR2 = pwm | pwm << 8;
  TIM4->CCER = TIM_CCER_CC1E | TIM_CCER_CC2E | TIM_CCER_CC3E | TIM_CCER_CC4E;
  TIM4->EGR = TIM_EGR_UG; // loads the prescaler
  TIM4->CR1 = TIM_CR1_CEN;
}

static uint32_t brightness(int milli_g) { return milli_g > LEVEL_MILLI_G ? milli_g * PWM_STEPS / 1000 : 0; }

void SysTick_Handler(void) {
  Tilt tilt = accelerometer_read();
  TIM4->CCR1 = brightness(-tilt.x); // green
  TIM4->CCR2 = brightness(tilt.y);  // orange
  TIM4->CCR3 = brightness(tilt.x);  // red
  TIM4->CCR4 = brightness(-tilt.y); // blue
}

int main(void) {
  start_pll();
  start_leds();
  if (!accelerometer_start()) {
    puts("No LIS3DSH answers");
    return 1;
  }
  printf("Running at %u MHz. Tilt the board.\n", (unsigned)(SystemCoreClock / 1000000));
  SysTick_Config(SystemCoreClock / READINGS_A_SECOND);
  for (;;) __WFI();
}
