/* Device registers at full tilt: a status flag, a running timer, and a bit-banged output. */
#include <stdio.h>
#include "mps2.h"

#define TIMER0_CTRL REGISTER(0x40000000)
#define TIMER0_VALUE REGISTER(0x40000004)
#define TIMER0_RELOAD REGISTER(0x40000008)
#define FPGAIO_LED REGISTER(0x40028000)

int main(void) {
  uint32_t idle = 0, stopped = 0, echoed = 0;
  uart_start();
  TIMER0_RELOAD = TIMER0_VALUE = 0xffffffff;
  TIMER0_CTRL = 1;
  for (uint32_t round = 0; round < 200000; round++) {
    /* Every wait has a time-out, so that the work does not depend on the clock. */
    for (int tries = 0; tries < 400 && !(UART0_STATE & UART_RX_FULL); tries++) idle++;
    for (int tries = 0; tries < 100; tries++) stopped += TIMER0_VALUE == 0;
    for (int bit = 0; bit < 16; bit++) {
      FPGAIO_LED = round >> bit & 1;
      echoed += FPGAIO_LED;
    }
  }
  printf("%lu %lu %lu\n", idle, stopped, echoed);
  return 0;
}
