/* Instructions that C has no words for, under the names that CMSIS gives them. */
#pragma once
#include <stdint.h>
#include "inlining.h"
#include "simd.h"

#define INSTRUCTION(name, text) \
  __INTRINSIC void name(void) { __asm__ volatile(text ::: "memory"); }

INSTRUCTION(__NOP, "nop")
INSTRUCTION(__WFI, "wfi")
INSTRUCTION(__WFE, "wfe")
INSTRUCTION(__SEV, "sev")
INSTRUCTION(__ISB, "isb")
INSTRUCTION(__DSB, "dsb")
INSTRUCTION(__DMB, "dmb")
INSTRUCTION(__CLREX, "clrex")
INSTRUCTION(__enable_irq, "cpsie i")
INSTRUCTION(__disable_irq, "cpsid i")
INSTRUCTION(__enable_fault_irq, "cpsie f")
INSTRUCTION(__disable_fault_irq, "cpsid f")
#undef INSTRUCTION

#define __BKPT(number) __asm__ volatile("bkpt %0" ::"i"(number))

/* Defines __get_PRIMASK, __set_PRIMASK and so on. */
#define SPECIAL_REGISTER(name, read, write)                           \
  __INTRINSIC uint32_t __get_##name(void) {                           \
    uint32_t value;                                                   \
    __asm__ volatile(read " %0, " #name : "=r"(value));               \
    return value;                                                     \
  }                                                                   \
  __INTRINSIC void __set_##name(uint32_t value) {                     \
    __asm__ volatile(write " " #name ", %0" ::"r"(value) : "memory"); \
  }

SPECIAL_REGISTER(xPSR, "mrs", "msr")
SPECIAL_REGISTER(APSR, "mrs", "msr")
SPECIAL_REGISTER(IPSR, "mrs", "msr")
SPECIAL_REGISTER(MSP, "mrs", "msr")
SPECIAL_REGISTER(PSP, "mrs", "msr")
SPECIAL_REGISTER(CONTROL, "mrs", "msr")
SPECIAL_REGISTER(PRIMASK, "mrs", "msr")
SPECIAL_REGISTER(FAULTMASK, "mrs", "msr")
SPECIAL_REGISTER(BASEPRI, "mrs", "msr")
SPECIAL_REGISTER(BASEPRI_MAX, "mrs", "msr")
SPECIAL_REGISTER(FPSCR, "vmrs", "vmsr")
#undef SPECIAL_REGISTER

#define EXCLUSIVE(size, Value, suffix)                                                                      \
  __INTRINSIC Value __LDREX##size(volatile Value *address) {                                                \
    uint32_t value;                                                                                         \
    __asm__ volatile("ldrex" suffix " %0, [%1]" : "=r"(value) : "r"(address) : "memory");                   \
    return (Value)value;                                                                                    \
  }                                                                                                         \
  __INTRINSIC uint32_t __STREX##size(Value value, volatile Value *address) {                                \
    uint32_t failed;                                                                                        \
    __asm__ volatile("strex" suffix " %0, %1, [%2]" : "=&r"(failed) : "r"(value), "r"(address) : "memory"); \
    return failed;                                                                                          \
  }

EXCLUSIVE(B, uint8_t, "b")
EXCLUSIVE(H, uint16_t, "h")
EXCLUSIVE(W, uint32_t, "")
#undef EXCLUSIVE

__INTRINSIC uint32_t __RBIT(uint32_t value) {
  __asm__("rbit %0, %0" : "+r"(value));
  return value;
}

/* The compiler makes one instruction of each of these. */
__INTRINSIC uint8_t __CLZ(uint32_t value) { return value ? __builtin_clz(value) : 32; }
__INTRINSIC uint32_t __ROR(uint32_t value, uint32_t bits) { return value >> (bits & 31) | value << (-bits & 31); }
__INTRINSIC uint32_t __REV(uint32_t value) { return __builtin_bswap32(value); }
__INTRINSIC uint32_t __REV16(uint32_t value) { return __ROR(__REV(value), 16); }
__INTRINSIC int16_t __REVSH(int16_t value) { return (int16_t)__builtin_bswap16((uint16_t)value); }

/* Saturating arithmetic. GCC and Clang agree on these names. */
#define __SSAT(value, bits) ((int32_t)__builtin_arm_ssat(value, bits))
#define __USAT(value, bits) ((uint32_t)__builtin_arm_usat(value, bits))
#define __QADD(a, b) __builtin_arm_qadd(a, b)
#define __QSUB(a, b) __builtin_arm_qsub(a, b)
