#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { WIDTH = 160, HEIGHT = 120 };

// A pixel of the canvas is a shade from 0 to BRIGHTEST, or
// one of two inks.
enum { BRIGHTEST = 253, BLACK, WHITE };
extern uint8_t canvas[HEIGHT][WIDTH];

// Shades start at `hue` and travel `spread` round the
// colour wheel, of 256.
typedef struct {
  uint8_t hue, spread;
} Colors;

// 0 to 255, once round in 256 steps.
extern uint8_t sine[256];

void screen_start(void);
void screen_set_colors(Colors colors, uint8_t turn);
void screen_box(int x, int y, int size, uint8_t shade);
void screen_caption(const char *text);
void screen_show(bool upside_down);
void screen_sleep_until_next_frame(void);
