// The board's LIS3DSH, on SPI1.
#pragma once
#include <stdbool.h>

// In thousandths of g. An axis that points up reads +1000.
typedef struct {
  int x, y;
} Tilt;

// Returns false if the chip is another, as on the earliest
// boards.
bool accelerometer_start(void);

Tilt accelerometer_read(void);
