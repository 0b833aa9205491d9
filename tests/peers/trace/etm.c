/* Calls, IT blocks, a table branch and interrupts, which nest and tail-chain. The test programs the ETM. */
#include "device.h"

static volatile unsigned sum;

__attribute__((noinline)) static unsigned steps(unsigned n) { return n < 2 ? n : steps(n - 1) + steps(n - 2); }

__attribute__((noinline)) static void choose(unsigned n) {
  switch (n % 6) {
    case 0: sum += 3; break;
    case 1: sum ^= n; break;
    case 2: sum = sum > 100 ? n : sum * 5; break;
    case 3: sum <<= 1; break;
    case 4: __ASM volatile("svc 0"); break;
    default: NVIC_SetPendingIRQ(n & 8 ? 0 : 9);
  }
}

void SysTick_Handler(void) { SCB->ICSR = SCB_ICSR_PENDSVSET_Msk; }
void PendSV_Handler(void) { sum++; }
void SVC_Handler(void) { sum += steps(3); }
void BUTTONS_IRQHandler(void) { sum--; }
void DISPLAY_IRQHandler(void) { sum += 2; }

__attribute__((noinline)) void begin(void) { sum = 1; }
__attribute__((noinline)) void finish(void) { sum = 2; }

int main(void) {
  void (*volatile indirect)(unsigned) = choose;
  NVIC_EnableIRQ(0);
  NVIC_EnableIRQ(9);
  SysTick_Config(2000);
  begin();
  for (unsigned n = 0; n < 90; n++) indirect(n), sum += steps(n % 7);
  __WFI();
  finish();
  return 0;
}
