/* Single precision on the FPU: bodies under gravity, with calls into libm. */
#include <math.h>
#include <stdio.h>

enum { BODIES = 8 };

static struct { float x, y, vx, vy; } body[BODIES];

int main(void) {
  float angles = 0;
  for (int i = 0; i < BODIES; i++) body[i].x = cosf(i) * (1 + i), body[i].y = sinf(i) * (1 + i);
  for (int step = 0; step < 1000000; step++) {
    for (int i = 0; i < BODIES; i++) {
      for (int j = 0; j < BODIES; j++) {
        float dx = body[j].x - body[i].x, dy = body[j].y - body[i].y;
        float squared = dx * dx + dy * dy + 0.5f, pull = 0.001f / (squared * sqrtf(squared));
        body[i].vx += dx * pull;
        body[i].vy += dy * pull;
      }
      body[i].x += body[i].vx * 0.01f;
      body[i].y += body[i].vy * 0.01f;
    }
    angles += sinf(atan2f(body[0].y, body[0].x)) * expf(-fabsf(body[1].vx));
  }
  printf("%.9g %.9g\n", body[0].x, angles);
  return 0;
}
