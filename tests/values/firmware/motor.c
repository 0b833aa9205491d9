/* A control loop that runs once a millisecond. */
#include <stdint.h>
#include "device.h"

enum state { STOPPED, RUNNING };

struct motor {
  const char *name;
  enum state state;
  float speed;
  struct {
    float gain;
    int target;
  } control;
};

struct motor motor = {"left", RUNNING, 0, {0.01f, 100}};
uint16_t history[300];
char label[16] = "Tailchain";
volatile uint32_t ticks;

void SysTick_Handler(void) { ticks++; }

void update(struct motor *driven, int step) {
  float error = driven->control.target - driven->speed;
  driven->speed += driven->control.gain * error;
  if (step % 500 == 499) driven->control.target = -driven->control.target;
  history[step % 300] = step + label[0];
}

int main(void) {
  SysTick_Config(SystemCoreClock / 1000);
  for (int step = 0;; step++) {
    update(&motor, step);
    __WFI();
  }
}
