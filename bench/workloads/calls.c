/* Call-heavy integer code: recursion, a sort through a function pointer, and a hash table. */
#include <stdio.h>
#include <stdlib.h>

#define KEEP __attribute__((noipa))

enum { COUNT = 512, BUCKETS = 1024 };

static unsigned state = 1, values[COUNT], table[BUCKETS];

KEEP static unsigned next(void) { return state = state * 1664525u + 1013904223u; }
KEEP static unsigned mix(unsigned value) { return (value ^ value >> 15) * 0x2c1b3c6du >> 22; }
KEEP static unsigned paths(unsigned a, unsigned b) { return a && b ? paths(a - 1, b) + paths(a, b - 1) : 1; }

static int compare(const void *left, const void *right) {
  unsigned a = *(const unsigned *)left, b = *(const unsigned *)right;
  return (a > b) - (a < b);
}

KEEP static unsigned insert(unsigned value) {
  unsigned slot = mix(value);
  while (table[slot]) slot = (slot + 1) % BUCKETS;
  table[slot] = value | 1;
  return slot;
}

int main(void) {
  unsigned sum = 0;
  for (int round = 0; round < 20000; round++) {
    for (int i = 0; i < BUCKETS; i++) table[i] = 0;
    for (int i = 0; i < COUNT; i++) sum += insert(values[i] = next());
    qsort(values, COUNT, sizeof values[0], compare);
    sum += values[COUNT / 2] + paths(7, 7);
  }
  printf("%08x\n", sum);
  return 0;
}
