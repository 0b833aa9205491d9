// An SSD1306. Drawing goes to a copy in RAM, which
// oled_show sends.
#pragma once
#include <stdbool.h>

enum { OLED_WIDTH = 128, OLED_HEIGHT = 64 };

// Returns false if there is no display.
bool oled_start(void);

void oled_clear(void);
void oled_fill(int left, int top, int width, int height);

// In large seven-segment figures. It knows digits, the
// point, the minus sign, C, and * for degrees.
void oled_print(int left, int top, const char *text);

void oled_show(void);
