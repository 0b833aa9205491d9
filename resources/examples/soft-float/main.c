// The same arithmetic three ways: on the FPU, by the
// library routines that a core with no FPU would call, and
// in double precision. This FPU does single precision only,
// so a double always goes to the library.
#include <stdio.h>
#include "device.h"

// What the compiler calls under -mfloat-abi=soft. The
// attribute passes the numbers in integer registers.
#define SOFT_FLOAT __attribute__((pcs("aapcs")))
SOFT_FLOAT float __aeabi_fadd(float, float);
SOFT_FLOAT float __aeabi_fmul(float, float);
SOFT_FLOAT float __aeabi_fdiv(float, float);

// Volatile, or the compiler would do the arithmetic itself,
// or move it out from between the reads of the counter.
static volatile float x = 3.14159265f, y = 2.71828183f, hard, soft, soft_copy;
static volatile double wide_x = 3.14159265, wide_y = 2.71828183, wide;

#define CYCLES_OF(statement)      \
  ({                              \
    uint32_t start = DWT->CYCCNT; \
    statement;                    \
    DWT->CYCCNT - start;          \
  })

// One instruction is too short to time in C. Integer
// instructions, the read of the counter among them, run on
// while the FPU divides, so a VMOV follows: it has to wait
// until the FPU is free.
#define FPU_CYCLES_OF(instruction)                                                                         \
  ({                                                                                                       \
    uint32_t start, end;                                                                                   \
    float result = 0, spare;                                                                               \
    __asm__ volatile(".balign 4\n"                                                                         \
                     "ldr.w %[start], [%[counter]]\n" instruction                                          \
                     "vmov.f32 %[spare], %[a]\n"                                                           \
                     "ldr.w %[end], [%[counter]]\n"                                                        \
                     : [start] "=&r"(start), [end] "=r"(end), [result] "+&t"(result), [spare] "=&t"(spare) \
                     : [counter] "r"(&DWT->CYCCNT), [a] "t"(x), [b] "t"(y));                               \
    hard = result;                                                                                         \
    end - start;                                                                                           \
  })

// Each figure is less that of the same measurement with no
// arithmetic in it.
#define COMPARE(name, instruction, routine, operator)                                                         \
  do {                                                                                                        \
    uint32_t empty = FPU_CYCLES_OF("");                                                                       \
    uint32_t on_fpu = FPU_CYCLES_OF(instruction " %[result], %[a], %[b]\n") - empty;                          \
    uint32_t in_library = CYCLES_OF(soft = routine(x, y)) - CYCLES_OF(soft_copy = ((void)y, x));              \
    uint32_t as_double = CYCLES_OF(wide = wide_x operator wide_y) - CYCLES_OF(wide = ((void)wide_y, wide_x)); \
    printf("%-8s %4u %11u %7u   %.7f %s\n", name, on_fpu, in_library, as_double, hard,                        \
           hard == soft ? "both ways" : "on the FPU only");                                                   \
  } while (0)

int main(void) {
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;

  puts("cycles    FPU  soft float  double   result");
  COMPARE("add", "vadd.f32", __aeabi_fadd, +);
  COMPARE("multiply", "vmul.f32", __aeabi_fmul, *);
  COMPARE("divide", "vdiv.f32", __aeabi_fdiv, /);
  puts("Notice: the library gives the same answers as the\n"
       "FPU, in many times the cycles.\n");

  printf("x * 0.1f takes %u cycles, with its load and store\n", CYCLES_OF(hard = x * 0.1f) - CYCLES_OF());
  printf("x * 0.1  takes %u cycles\n", CYCLES_OF(hard = x * 0.1) - CYCLES_OF());
  puts("Notice: without its f a constant is a double, and\n"
       "takes the whole calculation off the FPU.");
  return 0;
}
