// Priorities that you can feel. Each button has an
// interrupt whose handler lasts for one second, which a
// real handler never should. BTN0 is the most urgent and
// BTN3 the least. Watch the NVIC view and try:
//
//   BTN3, then BTN1   the second handler preempts the first
//   BTN1, then BTN3   the second stays pending until the
//                     first has returned
//   SW0 on            BASEPRI holds back BTN2 and BTN3
//                     until the switch is off again
//
// LEDs 0 to 3 show which handlers are active, and LEDs 4 to
// 7 which are pending.
#include <stdio.h>
#include "device.h"

enum { BUTTON_COUNT = 4, FIRST_PRIORITY = 1 };

// No peripheral is wired to these lines, so they are free
// for software to pend.
static const IRQn_Type lines[BUTTON_COUNT] = {IRQ10_IRQn, IRQ11_IRQn, IRQ12_IRQn, IRQ13_IRQn};

static void show_interrupts(void) {
  uint32_t lit = 0;
  for (int i = 0; i < BUTTON_COUNT; i++) lit |= NVIC_GetActive(lines[i]) << i | NVIC_GetPendingIRQ(lines[i]) << (4 + i);
  LEDS->OUT = lit;
}

static void work_for_a_second(int button) {
  for (int hundredths = 100; hundredths > 0; hundredths--) {
    show_interrupts();
    SEGMENTS->DECIMAL = hundredths;
    uint32_t start = DWT->CYCCNT;
    while (DWT->CYCCNT - start < SystemCoreClock / 100) {
      for (int i = 0; i < 1000; i++) __NOP();
    }
  }
  SEGMENTS->DECIMAL = 0;

  // printf must not be interrupted by another printf.
  __disable_irq();
  printf("BTN%d is done\n", button);
  __enable_irq();
}

void IRQ10_IRQHandler(void) { work_for_a_second(0); }
void IRQ11_IRQHandler(void) { work_for_a_second(1); }
void IRQ12_IRQHandler(void) { work_for_a_second(2); }
void IRQ13_IRQHandler(void) { work_for_a_second(3); }

// A good handler: it clears the cause, hands the work on,
// and returns.
void BUTTONS_IRQHandler(void) {
  uint32_t pressed = BUTTONS->PENDING;
  BUTTONS->PENDING = pressed; // writing 1 clears a bit
  for (int i = 0; i < BUTTON_COUNT; i++) {
    if (pressed & 1u << i) NVIC_SetPendingIRQ(lines[i]);
  }
}

// BASEPRI masks the priority written to it and all that are
// less urgent. 0 masks none.
static void follow_switch(void) { __set_BASEPRI(SWITCHES->IN & 1 ? (FIRST_PRIORITY + 2) << (8 - __NVIC_PRIO_BITS) : 0); }

void SWITCHES_IRQHandler(void) {
  SWITCHES->PENDING = 1;
  follow_switch();
}

int main(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;
  puts("Press BTN3, then BTN1 within a second. Then try the other way round.");

  for (int i = 0; i < BUTTON_COUNT; i++) {
    NVIC_SetPriority(lines[i], FIRST_PRIORITY + i);
    NVIC_EnableIRQ(lines[i]);
  }
  BUTTONS->RISE = 0xF;
  SWITCHES->RISE = SWITCHES->FALL = 1;
  follow_switch();
  // These two keep priority 0, the most urgent.
  NVIC_EnableIRQ(BUTTONS_IRQn);
  NVIC_EnableIRQ(SWITCHES_IRQn);

  for (;;) {
    show_interrupts();
    __WFI();
  }
}
