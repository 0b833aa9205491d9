/* A comment in brackets marks a line that the tests look for. */
#include <stdio.h>
#include "device.h"

volatile int total, ticks;

void SysTick_Handler(void) {
  ticks++; /* [tick] */
}

static inline __attribute__((always_inline)) void accumulate(int amount) {
  total += amount; /* [accumulate] */
}

static int square(int side) {
  int area = side * side; /* [square] */
  return area;
}

int main(void) {
  SysTick_Config(5000); /* [top] */
  for (int round = 1; round <= 6; round++) {
    /* [no code] */
    int area = square(round); /* [call] */
    accumulate(area);         /* [inline call] */
    LEDS->OUT = round;        /* [light] */
    printf("%d ", total);     /* [print] */
    fflush(stdout);
    __WFI();
  }
  *(volatile int *)0x30000000 = total; /* [crash] */
  for (;;) __WFI();
}
