/* Values of every shape, in calls of every kind. It needs no library, and takes the same steps on any machine. */
#include "mps2.h"

#define APART __attribute__((noinline))

enum mode { IDLE, BUSY = 5, BROKEN = -2 };
enum flags { READABLE = 1, WRITABLE = 2, RUNNABLE = 4 };

typedef struct point {
  int16_t x, y;
} point_t;

struct __attribute__((packed)) header {
  uint8_t kind : 3;
  int32_t delta : 30;
  uint64_t stamp : 40;
  _Bool valid : 1;
};

struct node {
  struct node *next;
  const char *label;
  point_t corners[2];
  union {
    float real;
    uint32_t bits;
  };
};

struct node last = {0, "last\n", {{5, 6}, {7, 8}}, {.real = -0.5f}};
struct node first = {&last, "first", {{1, -2}, {3, 4}}, {.real = 0.1f}};
struct header header = {5, -1000, 0x123456789a, 1};
int grid[2][3] = {{1, 2, 3}, {4, 5, -6}};
uint16_t samples[250] = {[0] = 7, [249] = 9};
char greeting[12] = "h\xc3\xa9 \"you\"";
enum mode mode = BROKEN;
enum flags flags = READABLE | RUNNABLE;
uint64_t huge = 0xfedcba9876543210;
int64_t debt = -5000000000;
double ratio = 1.0 / 3;
volatile int sink;
volatile float level = 1.5f;
static volatile int shared = 11;

int shapes(int seed);

#ifdef WITH_UNUSED
/* The linker discards these, and leaves their descriptions at address 0, on top of the code that it keeps. */
int unused_variable = 3;
void unused_function(int count) {
#define FOUR(statement) statement statement statement statement
  FOUR(FOUR(FOUR(sink = count++;)))
}
#endif

APART void consume(int value) { sink = value; }

APART float scale(float value) { return value * level; }

static inline __attribute__((always_inline)) int square(int side) {
  int area = side * side;
  consume(area);
  return area;
}

static inline __attribute__((always_inline)) int hypotenuse(const point_t *point) {
  int across = square(point->x);
  return across + square(point->y);
}

/* After the first call, only the call site knows what `forgotten` was. */
APART int forgetful(int forgotten, int kept) {
  consume(forgotten + 1);
  consume(kept);
  return kept + 2;
}

APART int64_t widen(int64_t wide, point_t by_value) {
  int64_t sum = wide + by_value.x;
  const double half = 0.5;
  (void)half;
  consume((int)sum);
  return sum - by_value.y;
}

APART int factorial(int n) {
  static int calls;
  calls++;
  if (n < 2) return calls;
  int below = factorial(n - 1);
  consume(below);
  return n * below;
}

APART int variable_length(int count) {
  volatile int row[count];
  for (int index = 0; index < count; index++) row[index] = index + 40;
  return row[1];
}

void SVC_Handler(void) {
  int before = sink;
  float own = level + 2;
  level = scale(own) - own;
  consume(before + 1);
}

/* Its floats are in S0 to S15 when the exception comes. */
APART float interrupted(float gain, float bias) {
  float product = gain * bias;
  __asm volatile("svc 0" : "+t"(product));
  return product + gain - bias;
}

/* These are kept across calls, in S16 and up. */
APART float blend(float weight) {
  float low = scale(weight);
  float high = interrupted(low, 4.25f);
  return scale(high) + low * weight;
}

APART int nested(float start) {
  float outer = scale(start);
  float inner = blend(outer + 1);
  return (int)(inner + outer);
}

void (*volatile callback)(int) = consume;

APART __attribute__((used)) void finished(void) { sink = -1; }

APART __attribute__((used)) int main(void) {
  point_t corner = {(int16_t)shared, -4};
  int total = hypotenuse(&corner);
  for (struct node *node = &first; node; node = node->next) {
    int total = node->corners[1].x;
    callback(total);
  }
  total += forgetful(1234, total);
  total += (int)widen(debt, corner);
  total += factorial(shared - 8);
  total += variable_length(shared - 8);
  total += nested(level);
  total += shapes(total);
  consume(total + header.delta + grid[1][shared & 1] + samples[shared] + greeting[shared] + mode + flags + (int)huge);
  __asm volatile("" ::"r"(&ratio), "r"(&header), "r"(grid), "r"(samples), "r"(greeting), "r"(&huge), "r"(&debt) : "memory");
  finished();
  return total;
}
