/* One bug a function. The test leaves the address of one at CHOICE. A comment in brackets marks the line to blame. */
#include <stdint.h>
#include <string.h>

#define WORD(address) (*(volatile uint32_t *)(address))
#define CHOICE WORD(0x20010000)
#define NVIC_ISER WORD(0xE000E100)
#define NVIC_ISPR WORD(0xE000E200)
#define VTOR WORD(0xE000ED08)
#define CCR WORD(0xE000ED14)
#define SHCSR WORD(0xE000ED24)
#define CPACR WORD(0xE000ED88)
#define MPU_CTRL WORD(0xE000ED94)
#define MPU_RBAR WORD(0xE000ED9C)
#define MPU_RASR WORD(0xE000EDA0)
#define KEPT __attribute__((noinline, used, retain))

typedef void Routine(void);
enum { HARD_FAULT = 3, MEM_MANAGE = 4, USAGE_FAULT = 6, IRQ2 = 18 };

volatile uint32_t zero, sink, nowhere = 0x30000000;
volatile float real = 1.5f;
static const uint32_t constant = 7;
static uint32_t table[32] __attribute__((aligned(128)));
static uint32_t guarded[8] __attribute__((aligned(32)));

static void set_vector(int number, uint32_t vector) {
  if (VTOR != (uint32_t)table) memcpy(table, (void *)VTOR, sizeof table);
  table[number] = vector;
  __asm volatile("" ::: "memory");
  VTOR = (uint32_t)table;
}

static void forbid(uint32_t address) {
  MPU_RBAR = address | 0x10 | 3;
  MPU_RASR = 4 << 1 | 1;
  MPU_CTRL = 5;
}

KEPT void raise_irq2(void) {
  NVIC_ISER = 4;
  NVIC_ISPR = 4;
  __asm volatile("nop"); /* [interrupted] */
}

KEPT void null_store(void) {
  WORD(zero + 8) = 1; /* [null_store] */
  sink = 1;
}

KEPT void null_call(void) {
  ((Routine *)zero)(); /* [null_call] */
  sink = 2;
}

KEPT void wild_load(void) { sink = WORD(nowhere); /* [wild_load] */ }

static inline __attribute__((always_inline)) uint32_t fetch(uint32_t address) { return WORD(address); /* [fetch] */ }

KEPT void wild_inlined(void) { sink = fetch(nowhere); /* [wild_inlined] */ }

KEPT void wild_store(void) {
  WORD(nowhere) = 1; /* [wild_store] */
  sink = 3;
}

KEPT void wild_call(void) {
  ((Routine *)(nowhere + 1))(); /* [wild_call] */
  sink = 4;
}

KEPT void wild_in_library(void) { sink = strlen((char *)nowhere); }

KEPT void store_to_constant(void) { WORD((uint32_t)&constant + zero) = 1; /* [store_to_constant] */ }

KEPT void recurse(void) { recurse(); sink = 5; /* [recurse] */ }

KEPT void recurse_to_guard(void) {
  forbid(0x2001F000);
  recurse();
}

KEPT void no_room_for_frame(void) {
  __asm volatile("mov sp, %0; svc 0; nop" ::"r"(0x20000010)); /* [no_room_for_frame] */
}

KEPT void fill(volatile uint32_t *words) {
  for (uint32_t index = 0; index < 8 + zero; index++) words[index] = 0x41414141;
}

KEPT void smash(void) {
  uint32_t words[2];
  fill(words); /* [smash] */
}

KEPT void fpu_off(void) {
  CPACR = 0;
  real = real * real; /* [fpu_off] */
}

KEPT void plain_handler(void) { sink = 6; /* [plain_handler] */ }

KEPT void even_vector(void) {
  set_vector(IRQ2, (uint32_t)plain_handler - 1 + zero);
  raise_irq2();
}

KEPT void empty_vector(void) {
  set_vector(IRQ2, 0);
  raise_irq2();
}

KEPT void endless_handler(void) { for (;;) {} }

KEPT void looping_vector(void) {
  set_vector(IRQ2, (uint32_t)endless_handler);
  raise_irq2();
}

KEPT void unaligned_pair(void) {
  __asm volatile("ldrd r0, r1, [%0]" ::"r"(0x20000002) : "r0", "r1"); /* [unaligned_pair] */
}

KEPT void unaligned_trapped(void) {
  CCR |= 8;
  sink = WORD(0x20000001 + zero); /* [unaligned_trapped] */
}

KEPT void divide(void) {
  CCR |= 16;
  sink = nowhere / zero; /* [divide] */
}

KEPT void divide_to_default(void) {
  SHCSR |= 1 << 18;
  divide();
}

KEPT void mpu_store(void) {
  forbid((uint32_t)guarded);
  WORD(&guarded[1]) = 1; /* [mpu_store] */
}

KEPT void unprivileged(void) {
  __asm volatile("msr control, %0; isb" ::"r"(1));
  NVIC_ISER = 1; /* [unprivileged] */
}

KEPT void blocked_svc(void) { __asm volatile("cpsid i; svc 0"); /* [blocked_svc] */ }

KEPT __attribute__((naked)) void bad_handler(void) { __asm volatile("mvn lr, #10; bx lr"); /* [bad_handler] */ }

KEPT void bad_return(void) {
  set_vector(IRQ2, (uint32_t)bad_handler);
  raise_irq2();
}

KEPT void fault_in_hard_fault(void) {
  set_vector(HARD_FAULT, (uint32_t)wild_load);
  divide();
}

KEPT void fault_in_own_handler(void) {
  SHCSR |= 1 << 18;
  set_vector(USAGE_FAULT, (uint32_t)wild_load);
  divide();
}

/* Steps over an instruction of two bytes. */
KEPT __attribute__((naked)) void skip(void) { __asm volatile("ldr r0, [sp, #24]; adds r0, #2; str r0, [sp, #24]; bx lr"); }

KEPT void handled(void) {
  SHCSR |= 1 << 18;
  set_vector(USAGE_FAULT, (uint32_t)skip);
  for (int round = 0; round < 2000; round++) __asm volatile("udf #0" ::: "memory");
}

KEPT void repeated(void) {
  set_vector(HARD_FAULT, (uint32_t)skip);
  for (uint32_t round = 0; round < 2000 + zero; round++) __asm volatile("udf #0" ::: "memory");
}

KEPT void many(void) {
  set_vector(HARD_FAULT, (uint32_t)skip);
  __asm volatile(".rept 50; udf #0; .endr");
}

int main(void) {
  ((Routine *)CHOICE)();
  return 0;
}
