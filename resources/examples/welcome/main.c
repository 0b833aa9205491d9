// Welcome to Tailchain! This code is running now, on an
// emulated Cortex-M4F. Change it, and press Run.
//
//   BTN0-3  pick a scene      KNOB  turns the colours
//   SW0     holds the scene   SW1   stops the jobs
//   SW2     shows pi          SW3   flips the picture
//
// Performance: each scene spends its cycles differently.
// NVIC: the jobs in jobs.c preempt one another.
// FPU: they use floats, so registers are stacked lazily.
#include <stdio.h>
#include <string.h>
#include "controls.h"
#include "jobs.h"
#include "priorities.h"
#include "scenes.h"
#include "screen.h"

enum { SCENE_MILLISECONDS = 2000 };

static void draw_frame(const Scene *scene) {
  scene->draw(milliseconds / 1000.0f);
  screen_caption(scene->name);
  screen_set_colors(scene->colors, knob_position());

  // A critical section. The firefly's handler must not move
  // it while we draw it, so BASEPRI holds back that
  // priority and all below. We keep it for longer than we
  // need, so that you can see it in the NVIC view.
  __set_BASEPRI(BASEPRI_FOR(PRIORITY_FIREFLY));
  if (jobs_are_running()) draw_firefly();
  screen_show(switch_is_on(SWITCH_FLIP));
  __set_BASEPRI(0);
}

// Plays one scene, and returns the number of the next.
static int play(int number) {
  const Scene *scene = &scenes[number];
  uint32_t start = milliseconds;

  while (milliseconds - start < SCENE_MILLISECONDS || switch_is_on(SWITCH_HOLD)) {
    int button = take_button_press();
    if (button >= 0) {
      printf("BTN%d: %s\n", button, scenes[button].name);
      return button;
    }
    jobs_set_pace(switch_is_on(SWITCH_QUIET) ? STOPPED : scene->sleeps ? GENTLE : BUSY);
    draw_frame(scene);
    if (scene->sleeps) screen_sleep_until_next_frame();
  }
  return (number + 1) % SCENE_COUNT;
}

// Something to see while the scenes are prepared.
static void show_title(void) {
  for (int y = 0; y < HEIGHT; y++)
    memset(canvas[y], y * BRIGHTEST / HEIGHT, WIDTH);
  screen_caption("WELCOME");
  screen_set_colors(scenes[0].colors, 0);
  screen_show(false);
}

static void print_greeting(void) {
  printf("\033[1;36mWelcome to Tailchain\033[0m, on a Cortex-M4F at %.0f MHz\n", SystemCoreClock / 1e6);
  for (int i = 0; i < SCENE_COUNT; i++) {
    printf("  \033[33mBTN%d\033[0m %-10s %s\n", i, scenes[i].name, scenes[i].lesson);
  }
  puts("Try the knob and the switches, or type here.");
}

// So that the Performance view has registers to read.
static void start_dwt_counters(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk | DWT_CTRL_CPIEVTENA_Msk | DWT_CTRL_EXCEVTENA_Msk |
               DWT_CTRL_SLEEPEVTENA_Msk | DWT_CTRL_LSUEVTENA_Msk | DWT_CTRL_FOLDEVTENA_Msk;
}

int main(void) {
  start_dwt_counters();
  NVIC_SetPriorityGrouping(PRIORITY_GROUPING);
  screen_start();
  show_title();
  print_greeting();
  controls_start();
  jobs_start();
  scenes_prepare();

  for (int number = 0;;) number = play(number);
}
