/* A small kernel with FreeRTOS's names, lists and saved contexts. Each task runs until it yields, and then stays so. */
#include "mps2.h"

struct item {
  uint32_t xItemValue;
  struct item *pxNext, *pxPrevious;
  void *pvOwner;
  struct list *pxContainer;
};

struct list {
  uint32_t uxNumberOfItems;
  struct item *pxIndex;
  struct {
    uint32_t xItemValue;
    struct item *pxNext, *pxPrevious;
  } xListEnd;
};

struct task {
  uint32_t *pxTopOfStack;
#ifdef PADDED
  uint32_t xMPUSettings[6];
#endif
  struct item xStateListItem, xEventListItem;
  uint32_t uxPriority;
  uint32_t *pxStack;
  char pcTaskName[16];
  uint32_t uxBasePriority;
  uint8_t ucNotifyState[1];
};

enum { WORDS = 128, TASKS = 5 };

struct task *volatile pxCurrentTCB;
struct list pxReadyTasksLists[4], xDelayedTaskList1, xSuspendedTaskList, queue;
volatile int xSchedulerRunning;
volatile float gain = 2.5f;
static struct task tasks[TASKS];
static uint32_t stack0[WORDS], stack1[WORDS], stack2[WORDS], stack3[WORDS], stack4[WORDS];

static void append(struct list *list, struct item *item, struct task *owner) {
  struct item *end = (struct item *)&list->xListEnd;
  if (list->uxNumberOfItems++ == 0) end->pxPrevious = end;
  item->pxNext = end;
  item->pvOwner = owner;
  item->pxContainer = list;
  end->pxPrevious = end->pxPrevious->pxNext = item;
}

void task_returned(void) {
  for (;;) {}
}

static void create(int number, const char *name, void (*code)(void), uint32_t *stack, int priority, struct list *list) {
  struct task *task = &tasks[number];
  for (int word = 0; word < WORDS; word++) stack[word] = 0xa5a5a5a5;
  uint32_t *frame = stack + WORDS - 8;
  frame[5] = (uint32_t)task_returned;
  frame[6] = (uint32_t)code & ~1u;
  frame[7] = 1 << 24;
  frame[-1] = 0xfffffffd;
  task->pxTopOfStack = frame - 9;
  task->pxStack = stack;
  task->uxPriority = task->uxBasePriority = priority;
  for (char *to = task->pcTaskName; *name;) *to++ = *name++;
  append(list, &task->xStateListItem, task);
}

uint32_t *switch_task(uint32_t *top) {
  if (xSchedulerRunning) pxCurrentTCB++->pxTopOfStack = top;
  xSchedulerRunning = 1;
  return pxCurrentTCB->pxTopOfStack;
}

__attribute__((naked)) void SVC_Handler(void) {
  __asm("mrs r0, psp; tst lr, #16; it eq; vstmdbeq r0!, {s16-s31}; stmdb r0!, {r4-r11, lr}; bl switch_task;"
        "ldmia r0!, {r4-r11, lr}; msr psp, r0; bx lr");
}

void yield(void) { __asm volatile("svc 0"); }
void finished(void) {}

void filter(void) {
  gain *= 2;
  yield();
}

void deep(void) {
  volatile uint32_t words[40];
  for (int word = 0; word < 40; word++) words[word] = word;
  (void)words[0];
}

void logger(void) {
  deep();
  yield();
}

void idle(void) { finished(); }

int main(void) {
  static uint32_t first_context[32];
  create(0, "filter", filter, stack0, 3, &xDelayedTaskList1);
  create(1, "logger", logger, stack1, 2, &xSuspendedTaskList);
  create(2, "parked", yield, stack2, 1, &xSuspendedTaskList);
  create(3, "IDLE", idle, stack3, 0, &pxReadyTasksLists[0]);
  create(4, "unstarted", idle, stack4, 0, &pxReadyTasksLists[0]);
  append(&queue, &tasks[1].xEventListItem, &tasks[1]);
  tasks[1].uxBasePriority = 1;
  pxCurrentTCB = tasks;
  __asm volatile("msr psp, %0; svc 0" ::"r"(first_context + 32));
}
