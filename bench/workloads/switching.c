/* Tasks that work a little and yield through PendSV. With USE_MPU, each switch also moves a region over the stack. */
#include <stdio.h>
#include <stdlib.h>
#include "mps2.h"

#define MPU_CTRL REGISTER(0xE000ED94)
#define MPU_RBAR REGISTER(0xE000ED9C)
#define MPU_RASR REGISTER(0xE000EDA0)

enum { TASKS = 4, STACK_WORDS = 512, REGION_0 = 0x10, PRIVATE_2K = 0x13000000 | 10 << 1 | 1 };

static uint32_t stacks[TASKS][STACK_WORDS] __attribute__((aligned(4 * STACK_WORDS)));
static uint32_t *saved[TASKS], running = TASKS - 1, sum, turns;

static void task(uint32_t state) {
  while (++turns < 2000000) {
    volatile uint32_t scratch[16] = {0};
    for (int i = 0; i < 200; i++) scratch[i % 16] += state = state * 1664525u + 1013904223u;
    sum += scratch[state % 16];
    ICSR = 1u << 28;
    __asm volatile("dsb; isb" ::: "memory");
  }
  printf("%08lx\n", sum);
  exit(0);
}

/* The first switch leaves main, which is never resumed. */
uint32_t *choose(uint32_t *stack) {
  if (turns > 0) saved[running] = stack;
  running = (running + 1) % TASKS;
#ifdef USE_MPU
  MPU_RBAR = (uint32_t)stacks[running] | REGION_0;
  MPU_RASR = PRIVATE_2K;
#endif
  return saved[running];
}

__attribute__((naked)) void PendSV_Handler(void) {
  __asm volatile("mrs r0, psp; stmdb r0!, {r4-r11}; bl choose; ldmia r0!, {r4-r11}; msr psp, r0; mvn lr, #2; bx lr");
}

int main(void) {
  static uint32_t discarded[8];
  for (int i = 0; i < TASKS; i++) {
    uint32_t *frame = &stacks[i][STACK_WORDS - 8];
    frame[0] = i;
    frame[6] = (uint32_t)task & ~1u;
    frame[7] = 1u << 24;
    saved[i] = frame - 8;
  }
#ifdef USE_MPU
  MPU_CTRL = 5;
#endif
  __asm volatile("msr psp, %0" ::"r"(discarded + 8));
  ICSR = 1u << 28;
  for (;;) {}
}
