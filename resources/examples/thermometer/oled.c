#include "oled.h"
#include <string.h>
#include "i2c.h"

enum { ADDRESS = 0x3C, COMMANDS = 0x00, PIXELS = 0x40 };

// A byte is a column of eight pixels.
static uint8_t pages[OLED_HEIGHT / 8][OLED_WIDTH];

bool oled_start(void) {
  static const uint8_t setup[] = {
      0x8D, 0x14, // start the charge pump
      0x20, 0x00, // fill a window from left to right
      0xA1, 0xC8, // count from the top left
      0xAF,       // switch on
  };
  return i2c_write(ADDRESS, COMMANDS, setup, sizeof setup);
}

void oled_clear(void) { memset(pages, 0, sizeof pages); }

void oled_fill(int left, int top, int width, int height) {
  for (unsigned y = top; y < (unsigned)(top + height) && y < OLED_HEIGHT; y++) {
    for (unsigned x = left; x < (unsigned)(left + width) && x < OLED_WIDTH; x++) pages[y / 8][x] |= 1 << y % 8;
  }
}

void oled_print(int left, int top, const char *text) {
  static const char known[] = "0123456789-*C";
  static const uint8_t shapes[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x40, 0x63, 0x39};
  static const struct {
    uint8_t left, top, width, height;
  } segments[] = {{0, 0, 14, 3},  {11, 0, 3, 14}, {11, 11, 3, 14}, {0, 22, 14, 3},
                  {0, 11, 3, 14}, {0, 0, 3, 14},  {0, 11, 14, 3}};

  for (; *text; left += *text++ == '.' ? 7 : 18) {
    if (*text == '.') oled_fill(left, top + 22, 3, 3);
    const char *found = strchr(known, *text);
    for (int i = 0; found && i < 7; i++) {
      if (!(shapes[found - known] & 1 << i)) continue;
      oled_fill(left + segments[i].left, top + segments[i].top, segments[i].width, segments[i].height);
    }
  }
}

// A whole picture would hold the bus for 25 ms, so each
// page sends only the columns that have changed.
void oled_show(void) {
  static uint8_t shown[OLED_HEIGHT / 8][OLED_WIDTH];
  // The display powers on with anything in its RAM.
  static bool known;

  for (int page = 0; page < OLED_HEIGHT / 8; page++) {
    int first = 0, last = OLED_WIDTH - 1;
    while (known && first <= last && pages[page][first] == shown[page][first]) first++;
    while (known && first <= last && pages[page][last] == shown[page][last]) last--;
    if (first > last) continue;
    const uint8_t window[] = {0x21, first, last, 0x22, page, page};
    i2c_write(ADDRESS, COMMANDS, window, sizeof window);
    i2c_write(ADDRESS, PIXELS, &pages[page][first], last - first + 1);
  }
  memcpy(shown, pages, sizeof shown);
  known = true;
}
