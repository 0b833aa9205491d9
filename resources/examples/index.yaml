# The examples, in the order of the window's list. Each is built from the folder of its name.
# For `tailchain new --board`, one may work on `anyBoard`, or have `ports`: by board, what stands in for its main.c.
- name: welcome
  title: Welcome
  description: Four animations, each with its own cycles per instruction, under a load of nested interrupts
  board: sandbox
- name: blinky
  title: Blinky
  description: A light that runs along the LEDs, timed by SysTick
  board: sandbox
  ports:
    mps2-an386: ports/mps2.c
    nucleo-f401re: ports/nucleo.c
    nucleo-f411re: ports/nucleo.c
    stm32f4-discovery: ports/discovery.c
- name: buttons
  title: Buttons and interrupts
  description: Press one button after another to see interrupts preempt and wait
  board: sandbox
- name: load-pipelining
  title: Load pipelining
  description: Why four loads can take five cycles, or eight
  board: sandbox
- name: simd-fir
  title: Scalar against SIMD FIR
  description: One filter written twice, with one multiplication an instruction and with two
  board: sandbox
- name: soft-float
  title: Soft against hard float
  description: What the FPU saves, and what a stray double costs
  board: sandbox
- name: tail-chaining
  title: Priorities and tail-chaining
  description: The order in which handlers run, and the cycles between them
  board: sandbox
- name: lazy-stacking
  title: Lazy stacking
  description: When an interrupt pays for saving the floating-point registers
  board: sandbox
- name: itm
  title: printf over SWO
  description: Text, a plotted signal and exception trace through the ITM. Open the Trace view
  board: sandbox
  anyBoard: true
- name: hello
  title: Hello, world
  description: Prints on the UART, times a calculation and exits
  board: mps2-an386
  anyBoard: true
- name: breathing
  title: Breathing LED (Nucleo)
  description: The PLL at 84 MHz, PWM from a timer, and a button's interrupt
  board: nucleo-f401re
- name: thermometer
  title: Thermometer (Nucleo)
  description: A temperature sensor and an OLED display on one I2C bus
  board: nucleo-f411re
- name: spirit-level
  title: Spirit level (Discovery)
  description: The accelerometer steers the four LEDs, at 168 MHz
  board: stm32f4-discovery
