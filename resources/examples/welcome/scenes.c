// Four pictures, each limited by a different part of the
// processor. Watch cycles per instruction (CPI) change as
// one gives way to the next.
#include "scenes.h"
#include <math.h>
#include <string.h>

// Arithmetic: a Julia set, in fixed point. Everything stays
// in registers, where an add, a shift or a multiply takes
// one cycle. CPI is close to 1.
static void draw_julia_set(float seconds) {
  enum { ONE = 1 << 12, MOST_ROUNDS = 24 };
  float angle = 2.3f - 0.6f * cosf(0.9f * seconds);
  int32_t c_real = 0.7885f * ONE * cosf(angle);
  int32_t c_imaginary = 0.7885f * ONE * sinf(angle);

  for (int y = 0; y < HEIGHT / 2; y++) {
    for (int x = 0; x < WIDTH; x++) {
      int32_t real = (2 * x + 1 - WIDTH) * (ONE / 100);
      int32_t imaginary = (2 * y + 1 - HEIGHT) * (ONE / 100);
      int round = 0;
// A branch that is taken costs extra, so write the rounds
// out.
#pragma unroll
      for (; round < MOST_ROUNDS; round++) {
        int32_t real_squared = real * real;
        int32_t imaginary_squared = imaginary * imaginary;
        if (real_squared + imaginary_squared > 4 * ONE * ONE) break;
        imaginary = (real * imaginary >> 11) + c_imaginary;
        real = ((real_squared - imaginary_squared) >> 12) + c_real;
      }
      // The set looks the same turned half round, which
      // saves half the work.
      canvas[y][x] = canvas[HEIGHT - 1 - y][WIDTH - 1 - x] = round * 10;
    }
  }
}

// Memory: a tunnel, made of table look-ups. A load takes
// two cycles when the next one needs its result for an
// address, and each pixel has a long chain.
static uint8_t angle_at[HEIGHT][WIDTH];
static uint8_t depth_at[HEIGHT][WIDTH];

static void draw_tunnel(float seconds) {
  static uint8_t spokes[256], rings[256], nudged[256], shades[256];
  uint32_t time = 64 * seconds;
  for (uint32_t i = 0; i < 256; i++) {
    spokes[i] = sine[(5 * i + time) % 256] / 4;
    rings[i] = 4 * i + 6 * time;
    nudged[i] = i + 1 + sine[(i + time) % 256] / 100;
    shades[i] = sine[i] * BRIGHTEST / 255;
  }
  for (int y = 0; y < HEIGHT; y++) {
// Unrolled, two pixels would interleave and hide the waits.
#pragma nounroll
    for (int x = 0; x < WIDTH; x++) {
      uint8_t phase = spokes[angle_at[y][x]] + rings[depth_at[y][x]];
#pragma unroll
      for (int link = 0; link < 20; link++) phase = nudged[phase];
      canvas[y][x] = shades[phase];
    }
  }
}

// Division: blobs that glow by one over their distance
// squared. A float division takes 14 cycles, and every
// pixel needs three.
static void draw_blobs(float seconds) {
  enum { BLOBS = 3 };
  float blob_x[BLOBS], blob_y[BLOBS];
  for (int i = 0; i < BLOBS; i++) {
    blob_x[i] = WIDTH / 2 + 55 * sinf(seconds * (1.3f + 0.5f * i) + 2 * i);
    blob_y[i] = HEIGHT / 2 + 38 * sinf(seconds * (2.3f - 0.4f * i) + i);
  }
  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++) {
      float glow = 0;
      for (int i = 0; i < BLOBS; i++) {
        float dx = x - blob_x[i];
        float dy = y - blob_y[i];
        glow += 52000 / (dx * dx + (dy * dy + 120));
      }
      canvas[y][x] = glow < BRIGHTEST ? glow : BRIGHTEST;
    }
  }
}

// Sleep: a few stars are little work. The core spends the
// rest of each frame in WFI, where cycles pass and no
// instruction runs.
static void draw_stars(float seconds) {
  uint32_t travelled = 160 * seconds;
  memset(canvas, 0, sizeof canvas);
  for (uint32_t star = 1; star <= 150; star++) {
    uint32_t random = star * star * 2654435761u;
    int distance = 256 - (travelled + (random >> 8)) % 256;
    int x = WIDTH / 2 + (int8_t)(random >> 24) * 48 / distance;
    int y = HEIGHT / 2 + (int8_t)(random >> 16) * 48 / distance;
    screen_box(x, y, distance < 128 ? 2 : 1, distance < 64 ? WHITE : BRIGHTEST - distance / 2);
  }
}

const Scene scenes[SCENE_COUNT] = {
    {"ARITHMETIC", "one cycle an instruction", draw_julia_set, {.hue = 20, .spread = 230}, false},
    {"MEMORY", "loads and stores wait for the bus", draw_tunnel, {.hue = 60, .spread = 110}, false},
    {"DIVISION", "14 cycles for each VDIV", draw_blobs, {.hue = 70, .spread = 120}, false},
    {"SLEEP", "cycles pass, and nothing runs", draw_stars, {.hue = 240, .spread = 50}, true},
};

void scenes_prepare(void) {
  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++) {
      float dx = x + 0.5f - WIDTH / 2;
      float dy = y + 0.5f - HEIGHT / 2;
      angle_at[y][x] = (int)(atan2f(dy, dx) * (128 / (float)M_PI));
      depth_at[y][x] = (int)(4000 / (sqrtf(dx * dx + dy * dy) + 10));
    }
  }
}
