// Every C, C++ and assembly file in this folder is built,
// for the board that tailchain.yaml names.
#include <stdio.h>
#include "device.h" // the board's registers and interrupts

int main(void) {
  printf("Hello from a Cortex-M4F at %.1f MHz!\n", SystemCoreClock / 1e6);
  return 0; // the exit status of `tailchain run`
}
