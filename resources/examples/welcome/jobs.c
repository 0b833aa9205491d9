// Background jobs, each in an interrupt handler of its own
// priority. They are far longer than handlers should be, so
// that you can catch them nested.
//
// When a handler interrupts code that uses the FPU, the
// core only reserves room for S0-S15, and saves them if the
// handler uses the FPU as well. That is lazy stacking: it
// stays pending throughout IRQ10, which has no floats.
#include "jobs.h"
#include <math.h>
#include "priorities.h"
#include "screen.h"

static volatile enum Pace pace = BUSY;

// A busy job covers the same ground as a gentle one, in
// more and finer steps.
static int steps_for(int gentle_steps) { return pace == BUSY ? 8 * gentle_steps : gentle_steps; }

// The LEDs are eight weights joined by springs. The most
// urgent job.

enum { LED_COUNT = 8, SPRINGS_HZ = 251 };
// With a fixed point at each end.
static float height[1 + LED_COUNT + 1];
static float speed[1 + LED_COUNT + 1];
static volatile int plucked = -1;

void pluck_spring(int led) { plucked = led; }

// A wave from -1 to 1 made of two parabolas: close to a
// sine, and quicker.
static float wave(float turns) {
  float x = 2 * (turns - (int)turns) - 1;
  return 4 * x * (1 - fabsf(x));
}

void TIMER0_IRQHandler(void) {
  static float breath;
  TIMER0->STATUS = TIMER_STATUS_EXPIRED;
  if (plucked >= 0) speed[1 + plucked] += 40;
  plucked = -1;

  int steps = steps_for(12);
  float dt = 1.0f / (SPRINGS_HZ * steps);
  for (int step = 0; step < steps; step++) {
    for (int i = 1; i <= LED_COUNT; i++) {
      float pull = height[i - 1] + height[i + 1] - 2 * height[i];
      speed[i] += (150 * pull - 3 * speed[i]) * dt;
      height[i] += speed[i] * dt;
    }
  }

  breath += 0.5f / SPRINGS_HZ;
  if (breath >= 1) breath -= 1;
  for (int i = 0; i < LED_COUNT; i++) {
    float level = 0.5f + 0.5f * wave(1 + breath - i / 10.0f) + fabsf(height[1 + i]);
    // Squared, to suit the eye.
    PWM->DUTY[i] = level < 1 ? 1000 * level * level : 1000;
  }
}

// A firefly follows the Lorenz attractor, and leaves a
// trail.

enum { FIREFLY_HZ = 163, TRAIL_LENGTH = 256 };
static struct { uint8_t x, y; } trail[TRAIL_LENGTH];
static uint32_t trail_count;

void TIMER1_IRQHandler(void) {
  static float x = -4, y = 2, z = 30;
  TIMER1->STATUS = TIMER_STATUS_EXPIRED;

  int steps = steps_for(128);
  float dt = 1.2f / (FIREFLY_HZ * steps);
  for (int step = 0; step < steps; step++) {
    float dx = 10 * (y - x);
    float dy = x * (28 - z) - y;
    float dz = x * y - 8 / 3.0f * z;
    x += dx * dt;
    y += dy * dt;
    z += dz * dt;
  }
  trail[trail_count % TRAIL_LENGTH].x = WIDTH / 2 + 3.5f * x;
  trail[trail_count % TRAIL_LENGTH].y = HEIGHT - 10 - 2.1f * z;
  trail_count++;
}

void draw_firefly(void) {
  for (uint32_t age = 0; age < TRAIL_LENGTH && age < trail_count; age++) {
    uint32_t i = (trail_count - 1 - age) % TRAIL_LENGTH;
    screen_box(trail[i].x, trail[i].y, age < 3 ? 3 : 1, WHITE);
  }
}

// Darts fall at random on a square. The share that lands
// within a quarter circle is pi / 4. The least urgent job,
// with a helper that preempts it.

enum { DARTS_HZ = 71, MOST_DARTS = 4096 };
static uint32_t randoms[MOST_DARTS];
volatile float pi_estimate;

// No peripheral is wired to this line: only software pends
// it.
void IRQ10_IRQHandler(void) {
  static uint32_t state = 1;
  uint32_t x = state;
  for (int i = steps_for(MOST_DARTS / 8) - 1; i >= 0; i--) {
    for (int round = 0; round < 4; round++) { // xorshift
      x ^= x << 13;
      x ^= x >> 17;
      x ^= x << 5;
    }
    randoms[i] = x;
  }
  state = x;
}

void TIMER2_IRQHandler(void) {
  static float thrown, inside;
  TIMER2->STATUS = TIMER_STATUS_EXPIRED;
  // More urgent, so it runs before the next line.
  NVIC_SetPendingIRQ(IRQ10_IRQn);

  int darts = steps_for(MOST_DARTS / 8);
  int hits = 0;
  for (int i = 0; i < darts; i++) {
    float x = (randoms[i] >> 16) / 65536.0f;
    float y = (randoms[i] & 0xFFFF) / 65536.0f;
    hits += x * x + y * y < 1;
  }
  // Old darts fade, so the last digit never quite settles.
  thrown = 0.99f * thrown + darts;
  inside = 0.99f * inside + hits;
  pi_estimate = 4 * inside / thrown;
}

void jobs_set_pace(enum Pace new_pace) {
  if (new_pace == pace) return;
  pace = new_pace;
  // The timers run on. While disabled, their interrupts
  // just stay pending.
  for (IRQn_Type irq = TIMER0_IRQn; irq <= TIMER2_IRQn; irq++) {
    if (pace == STOPPED) NVIC_DisableIRQ(irq);
    else NVIC_EnableIRQ(irq);
  }
}

bool jobs_are_running(void) { return pace != STOPPED; }

static void start_timer(TIMER_TypeDef *timer, uint32_t hz) {
  timer->PERIOD = SystemCoreClock / hz;
  timer->CTRL = TIMER_CTRL_ENABLE | TIMER_CTRL_IRQEN;
}

void jobs_start(void) {
  PWM->PERIOD = 1000;
  PWM->ENABLE = 0xFF;
  // The rates are prime, so the jobs meet in ever-changing
  // ways.
  start_timer(TIMER0, SPRINGS_HZ);
  start_timer(TIMER1, FIREFLY_HZ);
  start_timer(TIMER2, DARTS_HZ);
  enable_interrupt(TIMER0_IRQn, PRIORITY_SPRINGS);
  enable_interrupt(TIMER1_IRQn, PRIORITY_FIREFLY);
  enable_interrupt(IRQ10_IRQn, PRIORITY_RANDOM);
  enable_interrupt(TIMER2_IRQn, PRIORITY_DARTS);
}
