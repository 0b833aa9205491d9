/* Tests find a line by the word after its @. A fast SysTick interrupts everything. */
#include "mps2.h"

#define NOINLINE __attribute__((noinline, noclone))

volatile uint32_t ticks, sink, switching, rounds[2], history[64];

NOINLINE uint32_t depth(uint32_t n) {
  if (n == 0) return 0;         // @recursion-first
  uint32_t below = depth(n - 1); // @recursion-call
  sink = below;                 // @recursion-after
  return below + 1;
}

NOINLINE void last(uint32_t n) {
  sink = n; // @tail-callee
}

NOINLINE void tail(uint32_t n) {
  sink = 1;    // @tail-first
  last(n + 1); // @tail-call
}

static inline __attribute__((always_inline)) void inlined(uint32_t n) {
  sink = n;     // @inlined-first
  sink = n * 5; // @inlined-second
}

void no_lines(void);
__asm(".section .text.no_lines, \"ax\"\n.thumb_func\n.type no_lines, %function\n"
      "no_lines: push {r4, lr}\n movs r4, #20\n 1: subs r4, #1\n bne 1b\n pop {r4, pc}\n"
      ".size no_lines, . - no_lines\n.text");

NOINLINE void slow(void) {
  for (uint32_t i = 0; i < 30000; i++) history[i % 64] += i; // @one-line-loop
  sink = 2;                                                  // @after-loop
}

void discarded(void) {
  sink = 99; // @discarded
}

void SysTick_Handler(void) {
  ticks++;                       // @handler-first
  if (switching) ICSR = 1 << 28; // @handler-second
}

NOINLINE void work(uint32_t id) {
  for (int i = 0; i < 300; i++) sink = id;
}

NOINLINE void task(uint32_t id) {
  for (;;) {
    work(id);     // @task-call
    rounds[id]++; // @task-after
    if (rounds[id] == 8) __asm volatile("udf"); // @fault
  }
}

uint32_t stacks[2][256] __attribute__((aligned(8))), *other_sp;

__attribute__((naked)) void PendSV_Handler(void) {
  __asm volatile("mrs r0, psp\n stmdb r0!, {r4-r11}\n ldr r1, =other_sp\n ldr r2, [r1]\n str r0, [r1]\n"
                 "ldmia r2!, {r4-r11}\n msr psp, r2\n bx lr\n .ltorg");
}

NOINLINE void start_tasks(void) {
  other_sp = &stacks[1][240];
  other_sp[8] = 1;
  other_sp[14] = (uint32_t)task & ~1;
  other_sp[15] = 1 << 24;
  SHPR3 = 0xff << 16;
  __asm volatile("msr psp, %0\n msr control, %1\n isb\n str %1, [%2]\n movs r0, #0\n b task" ::"r"(&stacks[0][256]),
                 "r"(2), "r"(&switching));
}

int main(void) {
  SYST_RVR = 499;
  SYST_CSR = 7;
  sink = depth(5);        // @main-recursion
  tail(3);                // @main-tail
  sink = 7;               // @main-before-inlined
  inlined(sink);          // @main-inlined
  inlined(ticks);         // @main-inlined-again
  no_lines();             // @main-no-lines
  __asm volatile("wfi");  // @main-sleep
  sink = 8;               // @main-awake
  slow();                 // @main-slow
  start_tasks();          // @main-tasks
}
