// An LM75 and an SSD1306 share one I2C bus, and the chip
// runs at 16 MHz. Move the sensor's slider, and the display
// plots it. Show D15 and D14 in the analyser to see the
// traffic.
#include <stdio.h>
#include <string.h>
#include "device.h"
#include "i2c.h"
#include "oled.h"

enum { SENSOR_ADDRESS = 0x48, READINGS_A_SECOND = 5, COLDEST = -55, HOTTEST = 125, PLOT_HEIGHT = 32 };

// The latest is on the right.
static uint8_t bars[OLED_WIDTH];

// It only has to end the sleep.
void SysTick_Handler(void) {}

static void draw(float celsius) {
  memmove(bars, bars + 1, sizeof bars - 1);
  bars[OLED_WIDTH - 1] = 1 + (celsius - COLDEST) * (PLOT_HEIGHT - 1) / (HOTTEST - COLDEST);

  char text[16];
  snprintf(text, sizeof text, "%5.1f*C", celsius);
  oled_clear();
  oled_print(6, 2, text);
  for (int x = 0; x < OLED_WIDTH; x++) oled_fill(x, OLED_HEIGHT - bars[x], 1, bars[x]);
  oled_show();
}

int main(void) {
  i2c_start();
  if (!oled_start()) puts("No display answers");
  SysTick_Config(SystemCoreClock / READINGS_A_SECOND);

  float printed = HOTTEST + 1;
  for (;;) {
    // From power-on the sensor points at its temperature: a
    // signed word, in 256ths of a degree.
    uint16_t word;
    if (!i2c_read_word(SENSOR_ADDRESS, &word)) {
      puts("No sensor answers");
      return 1;
    }
    float celsius = (int16_t)word / 256.0f;
    if (celsius != printed) printf("%.1f C\n", printed = celsius);
    draw(celsius);
    __WFI();
  }
}
