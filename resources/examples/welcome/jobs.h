#pragma once
#include <stdbool.h>

// How much of the processor's time the background jobs
// take.
enum Pace { STOPPED, GENTLE, BUSY };

extern volatile float pi_estimate;

void jobs_start(void);
void jobs_set_pace(enum Pace pace);
bool jobs_are_running(void);

// Sends a ripple along the LEDs, from LED 0 to 7.
void pluck_spring(int led);

// Call this with the firefly's interrupt masked.
void draw_firefly(void);
