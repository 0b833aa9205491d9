/* Runs a workload on the STM32F407 at 168 MHz, with five wait states, the ART accelerator and a 1 kHz tick. */
#include "mps2.h"

#define RCC_CR REGISTER(0x40023800)
#define RCC_PLLCFGR REGISTER(0x40023804)
#define RCC_CFGR REGISTER(0x40023808)
#define FLASH_ACR REGISTER(0x40023C00)

volatile uint32_t ticks;

void SysTick_Handler(void) { ticks++; }

__attribute__((constructor)) static void start_clocks(void) {
  FLASH_ACR = 5 | 7 << 8;
  RCC_PLLCFGR = 16 | 336 << 6 | 7 << 24; /* the 16 MHz HSI / 16 * 336 / 2 */
  RCC_CR |= 1 << 24;
  while (!(RCC_CR & 1 << 25)) {}
  RCC_CFGR = 2 | 5 << 10 | 4 << 13;
  SYST_RVR = 168000 - 1;
  SYST_CSR = 7;
}
