# What the STM32F401, F411 and F407 have in common. Each chip's file adds to these entries by name.
format: 1
name: stm32f4
core: { clock: 16MHz, irqs: 82, priorityBits: 4, sysTickReference: 2MHz }
memory:
  - { name: flash, kind: flash, base: 0x08000000, size: 512K, aliases: [0x00000000] }
  - { name: sram, kind: ram, base: 0x20000000, size: 128K }
  - { name: otp, kind: flash, base: 0x1FFF7800, size: 512 }
peripherals:
  # The system
  - name: RCC
    model: stm32f401-rcc
    base: 0x40023800
    irqs: [5, nmi]
    pins: { MCO1: AF0 PA8, MCO2: AF0 PC9 }
    inputs:
      MODE: PWR.MODE
      DBP: PWR.DBP
      OPTIONS: FLASH.OPTIONS
      IWDG_RUNNING: IWDG.RUNNING
      IWDG_RESET: IWDG.RESET
      WWDG_RESET: WWDG.RESET
  - name: PWR
    model: stm32f401-pwr
    base: 0x40007000
    clock: APB1.28
    pins: { WKUP: PA0 }
    inputs: { RESET: RCC.RESET, PLL: RCC.PLL, ALARM: RTC.ALARM, WAKEUP: RTC.WAKEUP, TAMPER: RTC.TAMPER }
  - { name: FLASH, model: stm32f401-flash, base: 0x40023C00, irqs: [4] }
  - { name: OB, model: stm32-option-bytes, base: 0x1FFFC000, inputs: { OPTIONS: FLASH.OPTIONS } }
  - { name: SIGNATURE, model: stm32-signature, base: 0x1FFF7A00 }
  - name: DBGMCU
    model: stm32f401-dbgmcu
    base: 0xE0042000
    pins: { SWO: AF0 PB3, TRACECLK: AF0 PE2, TRACED0: AF0 PE3, TRACED1: AF0 PE4, TRACED2: AF0 PE5, TRACED3: AF0 PE6 }
  - { name: SYSCFG, model: stm32f401-syscfg, base: 0x40013800, clock: APB2.14 }
  - name: EXTI
    model: stm32-exti
    base: 0x40013C00
    irqs: [6, 7, 8, 9, 10, 23, 40, 1, 41, 2, 3, 42]
    inputs:
      PORTS_LOW: SYSCFG.PORTS_LOW
      PORTS_HIGH: SYSCFG.PORTS_HIGH
      LINE16: PWR.PVD
      LINE17: RTC.ALARM
      LINE21: RTC.TAMPER
      LINE22: RTC.WAKEUP
  - { name: RTC, model: stm32-rtc, base: 0x40002800, clock: RTC, pins: { AF1: PC13 }, inputs: { DBP: PWR.DBP } }
  - { name: IWDG, model: stm32-iwdg, base: 0x40003000, clock: LSI, inputs: { OPTIONS: FLASH.OPTIONS } }
  - { name: WWDG, model: stm32-wwdg, base: 0x40002C00, irqs: [0], clock: APB1.11 }
  - { name: CRC, model: stm32-crc, base: 0x40023000, clock: AHB1.12 }
  - { name: GPIOA, model: stm32-gpio-a, base: 0x40020000, clock: AHB1.0 }
  - { name: GPIOB, model: stm32-gpio-b, base: 0x40020400, clock: AHB1.1 }
  - { name: GPIOC, model: stm32-gpio, base: 0x40020800, clock: AHB1.2 }
  - { name: GPIOD, model: stm32-gpio, base: 0x40020C00, clock: AHB1.3 }
  - { name: GPIOE, model: stm32-gpio, base: 0x40021000, clock: AHB1.4 }
  - { name: GPIOH, model: stm32-gpio, base: 0x40021C00, clock: AHB1.7 }

  # DMA, timers and converters
  - { name: DMA1, model: stm32-dma1, base: 0x40026000, irqs: [11, 12, 13, 14, 15, 16, 17, 47], clock: AHB1.21 }
  - { name: DMA2, model: stm32-dma2, base: 0x40026400, irqs: [56, 57, 58, 59, 60, 68, 69, 70], clock: AHB1.22 }
  - name: TIM1
    model: stm32-advanced-timer
    base: 0x40010000
    irqs: [24, 25, 26, 27]
    clock: APB2.0
    pins:
      CH1: AF1 PA8 PE9
      CH2: AF1 PA9 PE11
      CH3: AF1 PA10 PE13
      CH4: AF1 PA11 PE14
      CH1N: AF1 PA7 PB13 PE8
      CH2N: AF1 PB0 PB14 PE10
      CH3N: AF1 PB1 PB15 PE12
      BKIN: AF1 PA6 PB12 PE15
      ETR: AF1 PA12 PE7
    inputs: { ITR0: TIM5.TRGO, ITR1: TIM2.TRGO, ITR2: TIM3.TRGO, ITR3: TIM4.TRGO }
    dma:
      UP: DMA2.S5.C6
      CH1: DMA2.S1.C6 DMA2.S3.C6 DMA2.S6.C0
      CH2: DMA2.S2.C6 DMA2.S6.C0
      CH3: DMA2.S6.C0 DMA2.S6.C6
      CH4: DMA2.S4.C6
      COM: DMA2.S4.C6
      TRIG: DMA2.S0.C6 DMA2.S4.C6
  - name: TIM2
    model: stm32-tim2
    base: 0x40000000
    irqs: [28]
    clock: APB1.0
    pins: { CH1: AF1 PA0 PA5 PA15, CH2: AF1 PA1 PB3, CH3: AF1 PA2 PB10, CH4: AF1 PA3 PB11, ETR: AF1 PA0 PA5 PA15 }
    inputs: { ITR0: TIM1.TRGO, ITR2: TIM3.TRGO, ITR3: TIM4.TRGO }
    dma: { UP: DMA1.S1.C3 DMA1.S7.C3, CH1: DMA1.S5.C3, CH2: DMA1.S6.C3, CH3: DMA1.S1.C3, CH4: DMA1.S6.C3 DMA1.S7.C3 }
  - name: TIM3
    model: stm32-timer
    base: 0x40000400
    irqs: [29]
    clock: APB1.1
    pins: { CH1: AF2 PA6 PB4 PC6, CH2: AF2 PA7 PB5 PC7, CH3: AF2 PB0 PC8, CH4: AF2 PB1 PC9, ETR: AF2 PD2 }
    inputs: { ITR0: TIM1.TRGO, ITR1: TIM2.TRGO, ITR2: TIM5.TRGO, ITR3: TIM4.TRGO }
    dma: { UP: DMA1.S2.C5, CH1: DMA1.S4.C5, CH2: DMA1.S5.C5, CH3: DMA1.S7.C5, CH4: DMA1.S2.C5, TRIG: DMA1.S4.C5 }
  - name: TIM4
    model: stm32-timer
    base: 0x40000800
    irqs: [30]
    clock: APB1.2
    pins: { CH1: AF2 PB6 PD12, CH2: AF2 PB7 PD13, CH3: AF2 PB8 PD14, CH4: AF2 PB9 PD15, ETR: AF2 PE0 }
    inputs: { ITR0: TIM1.TRGO, ITR1: TIM2.TRGO, ITR2: TIM3.TRGO }
    dma: { UP: DMA1.S6.C2, CH1: DMA1.S0.C2, CH2: DMA1.S3.C2, CH3: DMA1.S7.C2 }
  - name: TIM5
    model: stm32-tim5
    base: 0x40000C00
    irqs: [50]
    clock: APB1.3
    pins: { CH1: AF2 PA0, CH2: AF2 PA1, CH3: AF2 PA2, CH4: AF2 PA3, LSI: LSI, LSE: LSE }
    inputs: { ITR0: TIM2.TRGO, ITR1: TIM3.TRGO, ITR2: TIM4.TRGO, WAKEUP: RTC.WAKEUP }
    dma:
      UP: DMA1.S0.C6 DMA1.S6.C6
      CH1: DMA1.S2.C6
      CH2: DMA1.S4.C6
      CH3: DMA1.S0.C6
      CH4: DMA1.S1.C6 DMA1.S3.C6
      TRIG: DMA1.S1.C6 DMA1.S3.C6
  - name: TIM9
    model: stm32-two-channel-timer
    base: 0x40014000
    irqs: [24]
    clock: APB2.16
    pins: { CH1: AF3 PA2 PE5, CH2: AF3 PA3 PE6 }
    inputs: { ITR0: TIM2.TRGO, ITR1: TIM3.TRGO, ITR2: TIM10.OC1, ITR3: TIM11.OC1 }
  - name: TIM10
    model: stm32-one-channel-timer
    base: 0x40014400
    irqs: [25]
    clock: APB2.17
    pins: { CH1: AF3 PB8 }
  - name: TIM11
    model: stm32-tim11
    base: 0x40014800
    irqs: [26]
    clock: APB2.18
    pins: { CH1: AF3 PB9, HSE_RTC: HSE_RTC }
  - name: ADC1
    model: stm32f401-adc1
    base: 0x40012000
    irqs: [18]
    clock: APB2.8
    pins:
      IN0: PA0
      IN1: PA1
      IN2: PA2
      IN3: PA3
      IN4: PA4
      IN5: PA5
      IN6: PA6
      IN7: PA7
      IN8: PB0
      IN9: PB1
      IN10: PC0
      IN11: PC1
      IN12: PC2
      IN13: PC3
      IN14: PC4
      IN15: PC5
    inputs:
      CCR: ADC.CCR
      EXTI11: EXTI.LINE11
      EXTI15: EXTI.LINE15
      TIM1_CH1: TIM1.OC1
      TIM1_CH2: TIM1.OC2
      TIM1_CH3: TIM1.OC3
      TIM1_CH4: TIM1.OC4
      TIM1_TRGO: TIM1.TRGO
      TIM2_CH1: TIM2.OC1
      TIM2_CH2: TIM2.OC2
      TIM2_CH3: TIM2.OC3
      TIM2_CH4: TIM2.OC4
      TIM2_TRGO: TIM2.TRGO
      TIM3_CH1: TIM3.OC1
      TIM3_CH2: TIM3.OC2
      TIM3_CH4: TIM3.OC4
      TIM3_TRGO: TIM3.TRGO
      TIM4_CH1: TIM4.OC1
      TIM4_CH2: TIM4.OC2
      TIM4_CH3: TIM4.OC3
      TIM4_CH4: TIM4.OC4
      TIM4_TRGO: TIM4.TRGO
      TIM5_CH1: TIM5.OC1
      TIM5_CH2: TIM5.OC2
      TIM5_CH3: TIM5.OC3
      TIM5_CH4: TIM5.OC4
      TIM5_TRGO: TIM5.TRGO
    dma: { DATA: DMA2.S0.C0 DMA2.S4.C0 }
  - name: ADC
    model: stm32f401-adc-common
    base: 0x40012300
    clock: APB2.8
    inputs: { STATUS1: ADC1.STATUS }

  # Serial interfaces
  - name: USART1
    model: stm32-usart
    base: 0x40011000
    irqs: [37]
    clock: APB2.4
    pins: { TX: AF7 PA9 PB6, RX: AF7 PA10 PB7, CK: AF7 PA8, CTS: AF7 PA11, RTS: AF7 PA12 }
    dma: { TX: DMA2.S7.C4, RX: DMA2.S2.C4 DMA2.S5.C4 }
  - name: USART2
    model: stm32-usart
    base: 0x40004400
    irqs: [38]
    clock: APB1.17
    pins: { TX: AF7 PA2 PD5, RX: AF7 PA3 PD6, CK: AF7 PA4 PD7, CTS: AF7 PA0 PD3, RTS: AF7 PA1 PD4 }
    dma: { TX: DMA1.S6.C4, RX: DMA1.S5.C4 }
  - name: USART6
    model: stm32-usart
    base: 0x40011400
    irqs: [71]
    clock: APB2.5
    pins: { TX: AF8 PC6, RX: AF8 PC7, CK: AF8 PC8 }
    dma: { TX: DMA2.S6.C5 DMA2.S7.C5, RX: DMA2.S1.C5 DMA2.S2.C5 }
  - name: SPI1
    model: stm32-spi
    base: 0x40013000
    irqs: [35]
    clock: APB2.12
    pins: { SCK: AF5 PA5 PB3, MISO: AF5 PA6 PB4, MOSI: AF5 PA7 PB5, NSS: AF5 PA4 PA15 }
    dma: { TX: DMA2.S3.C3 DMA2.S5.C3, RX: DMA2.S0.C3 DMA2.S2.C3 }
  - name: SPI2
    model: stm32-spi
    base: 0x40003800
    irqs: [36]
    clock: APB1.14
    pins: { SCK: AF5 PB10 PB13, MISO: AF5 PB14 PC2, MOSI: AF5 PB15 PC3, NSS: AF5 PB9 PB12 }
    dma: { TX: DMA1.S4.C0, RX: DMA1.S3.C0 }
  - name: SPI3
    model: stm32-spi
    base: 0x40003C00
    irqs: [51]
    clock: APB1.15
    pins: { SCK: AF6 PB3 PC10, MISO: AF6 PB4 PC11, MOSI: AF6 PB5 PC12, NSS: AF6 PA4 PA15 }
    dma: { TX: DMA1.S5.C0 DMA1.S7.C0, RX: DMA1.S0.C0 DMA1.S2.C0 }
  - name: I2C1
    model: stm32-i2c
    base: 0x40005400
    irqs: [31, 32]
    clock: APB1.21
    pins: { SCL: AF4 PB6 PB8, SDA: AF4 PB7 PB9 }
    dma: { TX: DMA1.S6.C1 DMA1.S7.C1, RX: DMA1.S0.C1 DMA1.S5.C1 }
  - name: I2C2
    model: stm32-i2c
    base: 0x40005800
    irqs: [33, 34]
    clock: APB1.22
    pins: { SCL: AF4 PB10, SDA: AF4 PB11 }
    dma: { TX: DMA1.S7.C7, RX: DMA1.S2.C7 DMA1.S3.C7 }
  - name: I2C3
    model: stm32-i2c
    base: 0x40005C00
    irqs: [72, 73]
    clock: APB1.23
    pins: { SCL: AF4 PA8, SDA: AF4 PC9 }
    dma: { TX: DMA1.S4.C3, RX: DMA1.S2.C3 }

console: USART2
unmodelled:
  - { name: The boot loader, base: 0x1FFF0000, size: 30K }
  - { name: Reserved APB1 space, base: 0x40000000, size: 32K }
  - { name: Reserved APB2 space, base: 0x40010000, size: 22K }
  - { name: I2S2ext, base: 0x40003400, size: 1K }
  - { name: I2S3ext, base: 0x40004000, size: 1K }
  - { name: SDIO, base: 0x40012C00, size: 1K }
  - { name: USB OTG FS, base: 0x50000000, size: 256K }
