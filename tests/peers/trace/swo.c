/* Sends on the stimulus ports of an STM32F4. The first byte of standard input picks how. */
#include "console.h"
#include "device.h"

static void print(const char *text) {
  while (*text) ITM_SendChar(*text++);
}

static void send(int port, uint32_t word) {
  while (!ITM->PORT[port].u32) {}
  ITM->PORT[port].u32 = word;
}

static void start(int framed) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DBGMCU->CR |= DBGMCU_CR_TRACE_IOEN;
  TPI->ACPR = 7;
  TPI->SPPR = 2;
  TPI->FFCR = framed ? TPI_FFCR_EnFCont_Msk : 0;
  ITM->TCR = ITM_TCR_ITMENA_Msk; /* still locked */
  ITM->TER = 1;
  print("locked");
  ITM->LAR = ITM_LAR_KEY;
  ITM->TCR = 5 << ITM_TCR_TraceBusID_Pos | ITM_TCR_DWTENA_Msk | ITM_TCR_ITMENA_Msk;
  ITM->TER = ~0u;
}

void SVC_Handler(void) { __set_CONTROL(0); }

int main(void) {
  int mode = console_read();
  if (mode == 'p') { /* leaves it all to a probe */
    print("plain\n");
    return 0;
  }
  start(mode == 'f');
  console_write("<", 1);
  print("ITM");
  console_write(">", 1);
  send(1, 0x12345678);

  ITM->TPR = 2;
  DWT->CTRL |= DWT_CTRL_EXCTRCENA_Msk;
  __set_CONTROL(1);
  __ISB();
  send(8, 0xBAD);
  ITM->TCR = 0;
  ITM->TER = 0x80; /* ports 8 to 15 stay enabled */
  send(7, 7);
  send(16, 0xBAD);
  __ASM volatile("svc 0");
  send(8, 8);
  return 0;
}
