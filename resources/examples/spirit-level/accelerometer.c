#include "accelerometer.h"
#include "device.h"

// PA5 to PA7, and PE3.
enum { SCK_PIN = 5, MOSI_PIN = 7, SELECT_PIN = 3 };
enum { WHO_AM_I = 0x0F, CTRL_REG4 = 0x20, OUT_X = 0x28, OUT_Y = 0x2A, READ = 0x80, IDENTITY = 0x3F };

static uint8_t exchange(uint8_t byte) {
  SPI1->DR = byte;
  while (!(SPI1->SR & SPI_SR_RXNE)) {}
  return SPI1->DR;
}

static uint8_t transfer(uint8_t command, uint8_t value) {
  GPIOE->BSRR = 1 << (16 + SELECT_PIN);
  exchange(command);
  uint8_t answer = exchange(value);
  while (SPI1->SR & SPI_SR_BSY) {}
  GPIOE->BSRR = 1 << SELECT_PIN;
  return answer;
}

bool accelerometer_start(void) {
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIOAEN | RCC_AHB1ENR_GPIOEEN;
  RCC->APB2ENR |= RCC_APB2ENR_SPI1EN;
  GPIOE->BSRR = 1 << SELECT_PIN;
  GPIOE->MODER |= 1 << 2 * SELECT_PIN; // output
  for (int pin = SCK_PIN; pin <= MOSI_PIN; pin++) {
    GPIOA->AFRL |= 5 << 4 * pin;  // AF5 is SPI1
    GPIOA->MODER |= 2 << 2 * pin; // alternate function
  }
  // 84 MHz / 16, with the clock idling high.
  SPI1->CR1 = SPI_CR1_MSTR | SPI_CR1_SSM | SPI_CR1_SSI | 3 << SPI_CR1_BR_Pos | SPI_CR1_CPOL | SPI_CR1_CPHA;
  SPI1->CR1 |= SPI_CR1_SPE;

  if (transfer(READ | WHO_AM_I, 0) != IDENTITY) return false;
  // All axes at 100 Hz, and no update between the two bytes
  // of a reading.
  transfer(CTRL_REG4, 0x6F);
  return true;
}

static int read_axis(uint8_t address) {
  uint8_t lower = transfer(READ | address, 0);
  int16_t digits = transfer(READ | (address + 1), 0) << 8 | lower;
  return digits * 6 / 100;
}

Tilt accelerometer_read(void) { return (Tilt){.x = read_axis(OUT_X), .y = read_axis(OUT_Y)}; }
