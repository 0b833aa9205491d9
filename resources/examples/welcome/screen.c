// Scenes paint shades on a canvas in RAM. A palette then
// turns those into the display's RGB565 colours.
#include "screen.h"
#include <math.h>
#include <string.h>
#include "priorities.h"

uint8_t canvas[HEIGHT][WIDTH];
uint8_t sine[256];

static uint16_t palette[256] = {[BLACK] = 0x0000, [WHITE] = 0xFFFF};
static volatile uint32_t frames;

void DISPLAY_IRQHandler(void) {
  DISPLAY->STATUS = DISPLAY_STATUS_FRAME;
  frames++;
}

void screen_sleep_until_next_frame(void) {
  uint32_t start = frames;
  // Any interrupt wakes the core, so ask again.
  while (frames == start) __WFI();
}

// Red, green and blue are sine waves a third of a turn
// apart.
void screen_set_colors(Colors colors, uint8_t turn) {
  for (uint32_t shade = 0; shade <= BRIGHTEST; shade++) {
    uint32_t hue = colors.hue + turn + shade * colors.spread / 256;
    uint32_t light = shade < 96 ? 16 + shade * 5 / 2 : 256;
    uint32_t red = sine[(hue + 64) % 256] * light >> 11;
    uint32_t green = sine[(hue + 235) % 256] * light >> 10;
    uint32_t blue = sine[(hue + 149) % 256] * light >> 11;
    palette[shade] = red << 11 | green << 5 | blue;
  }
}

void screen_show(bool upside_down) {
  // Two pixels a store.
  volatile uint32_t *pair = (volatile uint32_t *)DISPLAY->PIXELS;
  for (int y = 0; y < HEIGHT; y++) {
    const uint8_t *row = canvas[upside_down ? HEIGHT - 1 - y : y];
    for (int x = 0; x < WIDTH; x += 2) *pair++ = palette[row[x]] | (uint32_t)palette[row[x + 1]] << 16;
  }
  DISPLAY->SHOW = 1;
}

void screen_box(int x, int y, int size, uint8_t shade) {
  if (x < 0 || y < 0 || x + size > WIDTH || y + size > HEIGHT) return;
  for (int row = y; row < y + size; row++) {
    for (int column = x; column < x + size; column++) canvas[row][column] = shade;
  }
}

// A to Z, three dots wide and five high. Each octal digit
// is a row.
static const uint16_t font[26] = {
    025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227,
    011152, 055655, 044447, 057755, 065555, 025552, 065644, 025563, 065655,
    034216, 072222, 055557, 055552, 055775, 055255, 055222, 071247,
};

void screen_caption(const char *text) {
  enum { DOT = 2, TOP = HEIGHT - 7 * DOT };
  int width = (4 * strlen(text) + 1) * DOT;
  for (int y = TOP; y < HEIGHT; y++) memset(canvas[y], BLACK, width);

  for (int left = DOT; *text; text++, left += 4 * DOT) {
    uint32_t glyph = *text >= 'A' && *text <= 'Z' ? font[*text - 'A'] : 0;
    for (int dot = 0; dot < 15; dot++) {
      if (glyph & 040000 >> dot) screen_box(left + dot % 3 * DOT, TOP + DOT + dot / 3 * DOT, DOT, WHITE);
    }
  }
}

void screen_start(void) {
  for (int i = 0; i < 256; i++) sine[i] = 128 + 127 * sinf(i * (float)M_PI / 128);
  DISPLAY->CTRL = DISPLAY_CTRL_BUFFERED | DISPLAY_CTRL_IRQEN;
  enable_interrupt(DISPLAY_IRQn, PRIORITY_FRAME);
}
