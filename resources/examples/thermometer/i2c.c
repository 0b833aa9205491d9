#include "i2c.h"
#include "device.h"

enum { BUS_HZ = 400000, SCL_PIN = 8, SDA_PIN = 9 };

void i2c_start(void) {
  RCC->AHB1ENR |= RCC_AHB1ENR_GPIOBEN;
  RCC->APB1ENR |= RCC_APB1ENR_I2C1EN;
  for (int pin = SCL_PIN; pin <= SDA_PIN; pin++) {
    GPIOB->OTYPER |= 1 << pin;         // open drain
    // Pulled up, in case no module is there to do it.
    GPIOB->PUPDR |= 1 << 2 * pin;
    GPIOB->AFRH |= 4 << 4 * (pin - 8); // AF4 is I2C1
    GPIOB->MODER |= 2 << 2 * pin;      // alternate function
  }

  // APB1 is not divided.
  uint32_t megahertz = SystemCoreClock / 1000000;
  I2C1->CR2 = megahertz;
  // In fast mode a bit takes three counts.
  I2C1->CCR = I2C_CCR_F_S | (SystemCoreClock / (3 * BUS_HZ) + 1);
  // A rise may take 300 ns.
  I2C1->TRISE = megahertz * 3 / 10 + 1;
  I2C1->CR1 = I2C_CR1_PE;
}

static void await(uint32_t flags) {
  while (!(I2C1->SR1 & flags)) {}
}

// On success the bus is held, until a read of SR2 clears
// ADDR.
static bool call(uint8_t address, bool reading) {
  while (I2C1->SR2 & I2C_SR2_BUSY) {}
  I2C1->CR1 |= I2C_CR1_START;
  await(I2C_SR1_SB);
  I2C1->DR = address << 1 | reading;
  await(I2C_SR1_ADDR | I2C_SR1_AF);
  if (I2C1->SR1 & I2C_SR1_ADDR) return true;
  I2C1->SR1 = ~I2C_SR1_AF;
  I2C1->CR1 |= I2C_CR1_STOP;
  return false;
}

bool i2c_write(uint8_t address, uint8_t first, const uint8_t *rest, size_t length) {
  if (!call(address, false)) return false;
  (void)I2C1->SR2;
  I2C1->DR = first;
  for (size_t i = 0; i < length; i++) {
    await(I2C_SR1_TXE);
    I2C1->DR = rest[i];
  }
  await(I2C_SR1_BTF);
  I2C1->CR1 |= I2C_CR1_STOP;
  return true;
}

// Two bytes are a special case on this peripheral: with
// POS, clearing ACK refuses the second byte and not the
// first.
bool i2c_read_word(uint8_t address, uint16_t *word) {
  // Writing CR1 back before this would ask for a second
  // stop.
  while (I2C1->CR1 & I2C_CR1_STOP) {}
  I2C1->CR1 |= I2C_CR1_ACK | I2C_CR1_POS;
  if (!call(address, true)) return false;
  I2C1->CR1 &= ~I2C_CR1_ACK;
  (void)I2C1->SR2;
  await(I2C_SR1_BTF);
  I2C1->CR1 = I2C_CR1_PE | I2C_CR1_STOP;
  uint8_t upper = I2C1->DR;
  *word = upper << 8 | I2C1->DR;
  return true;
}
