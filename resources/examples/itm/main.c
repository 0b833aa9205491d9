// printf with no UART: the ITM sends it out on the debug
// connector's SWO pin, for a few cycles of the core's time.
// In the Trace view, port 0 is the text, port 1 is a signal
// to plot, and Events has the interrupts.
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include "device.h"

enum { SWO_BAUD = 2000000, SAMPLES_A_SECOND = 100, SIGNAL_PORT = 1 };

// A debugger's SWO viewer makes these same writes, so
// firmware often leaves them out.
static void start_trace(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
#ifdef DBGMCU
  // An STM32 has SWO on PB3.
  DBGMCU->CR |= DBGMCU_CR_TRACE_IOEN;
#endif
  TPI->ACPR = SystemCoreClock / SWO_BAUD - 1;
  TPI->SPPR = 2; // NRZ, which any UART can receive
  // The ITM's packets as they are, with no frames around
  // them.
  TPI->FFCR = 0;
  ITM->LAR = ITM_LAR_KEY;
  ITM->TCR = 1 << ITM_TCR_TraceBusID_Pos | ITM_TCR_DWTENA_Msk | ITM_TCR_ITMENA_Msk;
  ITM->TER = 1 << 0 | 1 << SIGNAL_PORT;
  // A packet for each entry to a handler, and each exit.
  DWT->CTRL |= DWT_CTRL_EXCTRCENA_Msk;
}

__attribute__((format(printf, 1, 2))) static void itm_printf(const char *format, ...) {
  char line[80];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  for (const char *next = line; *next; next++) ITM_SendChar(*next);
}

// One store sends a whole word, which is far cheaper than
// formatting it.
static void send_sample(int32_t value) {
  while (!ITM->PORT[SIGNAL_PORT].u32) {}
  ITM->PORT[SIGNAL_PORT].u32 = value;
}

static volatile unsigned ticks;

void SysTick_Handler(void) { ticks++; }

int main(void) {
  start_trace();
  itm_printf("Hello over SWO, at %u baud\n", (unsigned)(SystemCoreClock / (TPI->ACPR + 1)));
  SysTick_Config(SystemCoreClock / SAMPLES_A_SECOND);

  for (unsigned sample = 1;; sample++) {
    while (ticks < sample) __WFI();
    float phase = sample % 170 * (6.2831853f / 170);
    int value = 1000 * sinf(phase) + 250 * sinf(7 * phase);
    send_sample(value);
    if (sample % (SAMPLES_A_SECOND / 2) == 0) itm_printf("Sample %u is %d\n", sample, value);
  }
}
