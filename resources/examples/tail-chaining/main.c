// To start a handler the core pushes eight registers, and
// to return it pops them. If another interrupt is waiting
// when a handler ends, the core leaves them on the stack
// and goes straight to the next handler: a tail-chain.
//
// The DWT's EXCCNT counts just those cycles, so it shows
// each step's cost without that of the code in between.
#include <stdbool.h>
#include <stdio.h>
#include "device.h"

// No peripheral is wired to these lines, so they are free
// for software to pend.
#define URGENT IRQ10_IRQn
#define ROUTINE IRQ11_IRQn

// Printing takes too long for a handler, so they keep a
// diary.
static volatile struct {
  const char *event;
  uint8_t overhead;
} diary[8];
static volatile int entries;

static void note(const char *event) {
  int entry = entries++;
  diary[entry].overhead = DWT->EXCCNT;
  diary[entry].event = event;
}

static volatile bool routine_pends_urgent;

void IRQ10_IRQHandler(void) { note("urgent handler starts"); }

void IRQ11_IRQHandler(void) {
  note("routine handler starts");
  if (routine_pends_urgent) {
    NVIC_SetPendingIRQ(URGENT);
    note("routine handler goes on");
  }
}

static void one_after_the_other(void) {
  NVIC_SetPendingIRQ(ROUTINE);
  note("main goes on");
  NVIC_SetPendingIRQ(URGENT);
}

static void both_at_once(void) {
  __disable_irq();
  NVIC_SetPendingIRQ(ROUTINE);
  NVIC_SetPendingIRQ(URGENT);
  __enable_irq();
  __ISB(); // they have been taken by the next instruction
}

static void one_during_the_other(void) {
  routine_pends_urgent = true;
  NVIC_SetPendingIRQ(ROUTINE);
  routine_pends_urgent = false;
}

static void show(const char *title, void (*experiment)(void)) {
  entries = 0;
  note("start");
  experiment();
  note("main goes on");

  puts(title);
  uint32_t total = 0;
  for (int i = 1; i < entries; i++) {
    // The counter has 8 bits, and wraps.
    uint8_t cycles = diary[i].overhead - diary[i - 1].overhead;
    printf("  %2u cycles, then %s\n", cycles, diary[i].event);
    total += cycles;
  }
  printf("  %2u in all\n", total);
}

int main(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_EXCEVTENA_Msk;
  // The lower number is the more urgent.
  NVIC_SetPriority(URGENT, 1);
  NVIC_SetPriority(ROUTINE, 2);
  NVIC_EnableIRQ(URGENT);
  NVIC_EnableIRQ(ROUTINE);

  show("One after the other", one_after_the_other);
  puts("Notice: each interrupt pays for an entry and a\n"
       "return.\n");

  show("Both at once", both_at_once);
  puts("Notice: the urgent one goes first, though it was\n"
       "pended last. A short tail-chain leads to the\n"
       "other.\n");

  show("The urgent one during the routine one", one_during_the_other);
  puts("Notice: preemption pays in full, because the\n"
       "interrupted handler's registers must be saved too.");
  return 0;
}
