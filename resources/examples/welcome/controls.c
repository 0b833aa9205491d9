// The clock, buttons, knob, keyboard and digits. These
// handlers are as handlers should be: they clear the cause,
// note it down and return.
#include "controls.h"
#include <stdatomic.h>
#include "console.h"
#include "jobs.h"
#include "priorities.h"

volatile uint32_t milliseconds;

static atomic_int pressed_button = -1;
static volatile int knob = -1;
static volatile uint32_t show_knob_until;

void SysTick_Handler(void) {
  milliseconds++;
  if (milliseconds % 10 == 0) {
    ADC->CTRL = ADC_CTRL_START | ADC_CTRL_IRQEN;
    // The digits can wait.
    SCB->ICSR = SCB_ICSR_PENDSVSET_Msk;
  }
}

void BUTTONS_IRQHandler(void) {
  uint32_t pressed = BUTTONS->PENDING;
  BUTTONS->PENDING = pressed; // writing 1 clears a bit
  // It may have been pended from the NVIC view.
  if (pressed == 0) return;
  int button = __builtin_ctz(pressed);
  pressed_button = button;
  pluck_spring(2 * button);
}

void ADC_IRQHandler(void) {
  int reading = ADC->DATA; // reading clears the cause
  if (knob >= 0 && reading != knob) show_knob_until = milliseconds + 1000;
  knob = reading;
}

void UART_RX_IRQHandler(void) {
  while (UART->STATUS & UART_STATUS_RXREADY) {
    char key = UART->DATA;
    console_write(key == '\r' ? "\n" : &key, 1);
    pluck_spring(key % 8);
  }
}

// Shows four digits, with a point after digit number
// `point`.
static void show_number(uint32_t number, int point) {
  static const uint8_t shapes[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
  for (int digit = 3; digit >= 0; digit--, number /= 10) {
    bool is_leading_zero = number == 0 && digit < point;
    SEGMENTS->DIGIT[digit] = is_leading_zero ? 0 : shapes[number % 10] | (digit == point) << 7;
  }
}

// The least urgent exception of all: it stays pending until
// every other handler has returned, and then follows the
// last one by tail-chaining.
void PendSV_Handler(void) {
  if (milliseconds < show_knob_until) SEGMENTS->DECIMAL = knob;
  else if (switch_is_on(SWITCH_PI)) show_number(pi_estimate * 1000 + 0.5f, 0);
  else show_number(milliseconds / 100, 2);
}

bool switch_is_on(enum Switch which) { return SWITCHES->IN >> which & 1; }

uint8_t knob_position(void) { return knob >> 4; }

// LDREX and STREX make this one step, so that no press is
// lost.
int take_button_press(void) { return atomic_exchange(&pressed_button, -1); }

void controls_start(void) {
  BUTTONS->RISE = 0xF;
  UART->CTRL = UART_CTRL_RXIRQEN;
  enable_interrupt(BUTTONS_IRQn, PRIORITY_BUTTONS);
  enable_interrupt(UART_RX_IRQn, PRIORITY_KEYBOARD);
  enable_interrupt(ADC_IRQn, PRIORITY_KNOB);
  NVIC_SetPriority(PendSV_IRQn, PRIORITY_DIGITS);
  SysTick_Config(SystemCoreClock / 1000);
  NVIC_SetPriority(SysTick_IRQn, PRIORITY_TICK);
}
