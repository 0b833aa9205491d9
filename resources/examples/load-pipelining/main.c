// A load takes two cycles: one to send the address, and one
// for the data to come back. If the next instruction is a
// load too, it sends its address during that second cycle.
// So the order of instructions changes what they cost.
//
// The sequences are in assembly, because a compiler would
// rearrange them.
#include <stdio.h>
#include "device.h"

// The first word points to itself, so it can be followed
// like a linked list for as long as we like.
static const void *words[8] = {words};

// Reads the cycle counter before and after `code`, which
// finds the address of `words` in r0 and may use r1 to r4.
// Those two reads are loads themselves, so a MOV on each
// side keeps them from overlapping with the loads under
// test.
#define MEASURE(code)                                                       \
  ({                                                                        \
    register const void *address __asm__("r0") = words;                     \
    uint32_t start, end;                                                    \
    __asm__ volatile(".balign 4\n"                                          \
                     "ldr.w %[start], [%[counter]]\n"                       \
                     "mov.w r1, #0\n" code                                  \
                     "mov r1, r1\n"                                         \
                     "ldr.n r1, [%[counter]]\n"                             \
                     "mov %[end], r1\n"                                     \
                     : [start] "=&r"(start), [end] "=r"(end), "+r"(address) \
                     : [counter] "l"(&DWT->CYCCNT)                          \
                     : "r1", "r2", "r3", "r4", "cc", "memory");             \
    end - start;                                                            \
  })

#define LOAD(to, offset) "ldr " #to ", [r0, #" #offset "]\n"
#define ADD(to) "adds " #to ", #1\n"
#define FOUR_LOADS LOAD(r1, 0) LOAD(r2, 4) LOAD(r3, 8) LOAD(r4, 12)

// What measuring costs, with nothing to measure.
static uint32_t baseline;

static void show(const char *what, uint32_t cycles) { printf("%-36s %2u cycles\n", what, cycles - baseline); }

int main(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;
  baseline = MEASURE("");

  show("1 load", MEASURE(LOAD(r1, 0)));
  show("2 loads", MEASURE(LOAD(r1, 0) LOAD(r2, 4)));
  show("4 loads", MEASURE(FOUR_LOADS));
  show("8 loads", MEASURE(FOUR_LOADS FOUR_LOADS));
  show("4 words by one LDM", MEASURE("ldm r0!, {r1-r4}\n"));
  puts("Notice: n loads in a row take n + 1 cycles, not\n"
       "2n.\n");

  show("4 loads, then 4 adds", MEASURE(FOUR_LOADS ADD(r1) ADD(r2) ADD(r3) ADD(r4)));
  show("4 loads, each followed by its add",
       MEASURE(LOAD(r1, 0) ADD(r1) LOAD(r2, 4) ADD(r2) LOAD(r3, 8) ADD(r3) LOAD(r4, 12) ADD(r4)));
  puts("Notice: the same eight instructions are quicker\n"
       "with the loads side by side.\n");

  show("4 loads along a linked list", MEASURE(LOAD(r0, 0) LOAD(r0, 0) LOAD(r0, 0) LOAD(r0, 0)));
  puts("Notice: a load cannot start early if its address\n"
       "is what the one before is loading.");
  return 0;
}
