// Who may interrupt whom. A lower number is more urgent.
#pragma once
#include "device.h"

// The chip has four priority bits. This grouping makes
// three of them the group, which decides preemption, and
// one the sub-priority, which only decides who goes first
// among those that wait.
enum { PRIORITY_GROUPING = 4 };
#define PRIORITY(group, sub) ((group) << 1 | (sub))

enum {
  PRIORITY_TICK = PRIORITY(0, 0),
  PRIORITY_BUTTONS = PRIORITY(1, 0),
  PRIORITY_KEYBOARD = PRIORITY(1, 1),
  PRIORITY_SPRINGS = PRIORITY(2, 0),
  PRIORITY_FIREFLY = PRIORITY(3, 0),
  PRIORITY_RANDOM = PRIORITY(4, 0),
  PRIORITY_DARTS = PRIORITY(5, 0),
  PRIORITY_KNOB = PRIORITY(6, 0),
  PRIORITY_FRAME = PRIORITY(6, 1),
  PRIORITY_DIGITS = PRIORITY(7, 0),
};

// Registers hold a priority in the top bits of a byte.
#define BASEPRI_FOR(priority) ((priority) << (8 - __NVIC_PRIO_BITS))

static inline void enable_interrupt(IRQn_Type irq, uint32_t priority) {
  NVIC_SetPriority(irq, priority);
  NVIC_EnableIRQ(irq);
}
