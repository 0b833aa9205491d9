#include "mps2.h"

extern char __data_load[], __data_start[], __data_end[], __stack_top[];
int main(void);
void SVC_Handler(void) __attribute__((weak));

void Reset_Handler(void) {
  CPACR |= 0xFu << 20;
  for (volatile char *from = __data_load, *to = __data_start; to < __data_end;) *to++ = *from++;
  main();
  for (;;) {}
}

__attribute__((section(".vectors"), used)) static void *const vectors[16] = {__stack_top, Reset_Handler, [11] = SVC_Handler};
