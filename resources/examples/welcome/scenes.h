#pragma once
#include "screen.h"

typedef struct {
  const char *name;
  const char *lesson;
  void (*draw)(float seconds);
  Colors colors;
  // It rests between frames, where the others draw on.
  bool sleeps;
} Scene;

enum { SCENE_COUNT = 4 };
extern const Scene scenes[SCENE_COUNT];

void scenes_prepare(void);
