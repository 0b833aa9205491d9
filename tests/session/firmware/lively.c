/* For the sandbox. It prints, reads and writes files, sleeps and resets itself, and folds all into a hash. */
#include <stdio.h>
#include "mps2.h"

#define SANDBOX(block, word) REGISTER(0x400B0000 + 0x1000 * (block) + 4 * (word))
#define AIRCR REGISTER(0xE000ED0C)
enum { LEDS = 1, BUTTONS = 2, TIMER = 4, STOPWATCH = 5, UART = 8 };

volatile uint32_t hash, rounds, scratch[8192];

static void note(uint32_t value) { hash = hash * 31 + value + SANDBOX(STOPWATCH, 2); }
void IRQ0_Handler(void) { SANDBOX(BUTTONS, 3) = 15; note(SANDBOX(BUTTONS, 0)); }
void IRQ2_Handler(void) { SANDBOX(TIMER, 3) = 1; note(2); }
void IRQ6_Handler(void) { note(SANDBOX(UART, 0)); }

__attribute__((noinline)) static void append_to_file(void) {
  FILE *file = fopen("log", "a+");
  if (!file) return;
  fprintf(file, "%lu\n", hash);
  note(ftell(file));
  rewind(file);
  note(fgetc(file));
  fclose(file);
}

__attribute__((noinline)) static void churn(float gain) {
  for (uint32_t i = 0; i < 600; i++) scratch[(hash + 97 * i) % 8192] += i > rounds ? i * gain : i / (rounds + 1);
}

int main(void) {
  SANDBOX(BUTTONS, 1) = SANDBOX(BUTTONS, 2) = 15;
  SANDBOX(STOPWATCH, 1) = 1009;
  SANDBOX(STOPWATCH, 0) = SANDBOX(UART, 2) = 1;
  SANDBOX(TIMER, 1) = 4000;
  SANDBOX(TIMER, 0) = 3;
  NVIC_ISER = ~0u;
  for (;; rounds++) {
    churn(1.5f);
    SANDBOX(LEDS, 0) = hash;
    printf("%lu\n", hash);
    if (rounds % 4 == 0) append_to_file();
    if (rounds == 12) AIRCR = 0x05FA0004;
    __asm volatile("wfi");
  }
}
