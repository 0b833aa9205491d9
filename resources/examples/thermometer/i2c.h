// I2C1 as a polled master at 400 kHz, on D15 (PB8, SCL) and
// D14 (PB9, SDA).
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void i2c_start(void);

// Both return false if nothing answers at the address.
bool i2c_write(uint8_t address, uint8_t first, const uint8_t *rest, size_t length);
bool i2c_read_word(uint8_t address, uint16_t *word);
