/* The shapes of code that a debugger has to find its way through. A fast SysTick interrupts all of them. */
#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define NOINLINE __attribute__((noinline))

volatile uint32_t ticks, sink, samples[8];
volatile float level;

void SysTick_Handler(void) { ticks++; }

static inline uint32_t clamp(uint32_t value, uint32_t most) {
  if (value > most)
    return most;
  return value;
}

static inline __attribute__((always_inline)) void record(uint32_t index, uint32_t value) {
  samples[index % 8] = clamp(value, 50);
  sink += value;
}

NOINLINE uint32_t fibonacci(uint32_t n) {
  if (n < 2)
    return n;

  uint32_t first = fibonacci(n - 1);
  uint32_t second = fibonacci(n - 2);
  sink = second;
  return first + second;
}

NOINLINE uint32_t classify(uint32_t value) {
  uint32_t result = 0;
  switch (value % 5) {
    case 0:
      result = sink;
      break;
    case 1:
      sink = 3;
      /* fall through */
    case 2:
      result = samples[1] + 2;
      break;
    case 3:
      return samples[2];
    default:
      sink = value;
  }
  return result * 3;
}

NOINLINE float scale(float value, float gain) {
  float scaled = value * gain;
  level = scaled;
  return scaled + 1.0f;
}

NOINLINE uint32_t twice(uint32_t (*function)(uint32_t), uint32_t value) { return function(function(value) % 4) + 1; }

NOINLINE void spin(uint32_t rounds) {
  while (rounds-- > 0) {
    samples[rounds % 4]++;
    if (rounds == 5)
      samples[7] = 77;
  }
}

int main(void) {
  REGISTER(0xE000E014) = 299;
  REGISTER(0xE000E010) = 7;
  for (uint32_t round = 0; round < 5; round++) {
    record(round, sink + 20);
    uint32_t value = classify(round) +
                     fibonacci(3);
    record(round + 1, value);
    do {
      value /= 4;
    } while (value > 3);
    level = scale(2.5f, value + 1);
    sink = twice(classify, value);
  }
  spin(20000);
  sink = 1;
  return 42;
}
