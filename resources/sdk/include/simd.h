/* The DSP extension, under the names that CMSIS gives it. A word holds four 8-bit or two 16-bit lanes. */
#pragma once
#include <stdint.h>
#include "inlining.h"

/* Volatile, because many of these set or read the GE and Q flags, of which the compiler knows nothing. */
#define TWO(name)                                                          \
  __INTRINSIC uint32_t __##name(uint32_t a, uint32_t b) {                  \
    uint32_t result;                                                       \
    __asm__ volatile(#name " %0, %1, %2" : "=r"(result) : "r"(a), "r"(b)); \
    return result;                                                         \
  }
#define ACCUMULATING(name, Word)                                                         \
  __INTRINSIC Word __##name(Word a, Word b, Word sum) {                                  \
    Word result;                                                                         \
    __asm__ volatile(#name " %0, %1, %2, %3" : "=r"(result) : "r"(a), "r"(b), "r"(sum)); \
    return result;                                                                       \
  }
#define ACCUMULATING_LONG(name)                                         \
  __INTRINSIC uint64_t __##name(uint32_t a, uint32_t b, uint64_t sum) { \
    __asm__(#name " %Q0, %R0, %1, %2" : "+r"(sum) : "r"(a), "r"(b));    \
    return sum;                                                         \
  }
#define SIMD_WITH_CONSTANT(text, value, constant)                            \
  __extension__({                                                            \
    uint32_t simd_result_;                                                   \
    __asm__ volatile(text : "=r"(simd_result_) : "r"(value), "i"(constant)); \
    simd_result_;                                                            \
  })

/* Lane by lane. S and U wrap and set the GE flags, Q and UQ saturate, SH and UH halve. ASX and SAX swap b's halves. */
TWO(SADD8) TWO(QADD8) TWO(SHADD8) TWO(UADD8) TWO(UQADD8) TWO(UHADD8)
TWO(SSUB8) TWO(QSUB8) TWO(SHSUB8) TWO(USUB8) TWO(UQSUB8) TWO(UHSUB8)
TWO(SADD16) TWO(QADD16) TWO(SHADD16) TWO(UADD16) TWO(UQADD16) TWO(UHADD16)
TWO(SSUB16) TWO(QSUB16) TWO(SHSUB16) TWO(USUB16) TWO(UQSUB16) TWO(UHSUB16)
TWO(SASX) TWO(QASX) TWO(SHASX) TWO(UASX) TWO(UQASX) TWO(UHASX)
TWO(SSAX) TWO(QSAX) TWO(SHSAX) TWO(USAX) TWO(UQSAX) TWO(UHSAX)

/* Each byte from a where its GE flag is set, and otherwise from b. */
TWO(SEL)

/* The sum of the absolute differences of four bytes. */
TWO(USAD8) ACCUMULATING(USADA8, uint32_t)

/* Two signed 16-bit products, added (AD, ALD) or subtracted (SD, SLD). X swaps b's halves first. */
TWO(SMUAD) TWO(SMUADX) TWO(SMUSD) TWO(SMUSDX)
ACCUMULATING(SMLAD, uint32_t) ACCUMULATING(SMLADX, uint32_t) ACCUMULATING(SMLSD, uint32_t) ACCUMULATING(SMLSDX, uint32_t)
ACCUMULATING_LONG(SMLALD) ACCUMULATING_LONG(SMLALDX) ACCUMULATING_LONG(SMLSLD) ACCUMULATING_LONG(SMLSLDX)

/* The sum plus the top word of a signed 32-bit product. */
ACCUMULATING(SMMLA, int32_t)

/* Bytes 0 and 2, widened to halfwords. The A forms widen b and add it to a; RORn rotates right by 8, 16 or 24 first. */
TWO(SXTAB16) TWO(UXTAB16)
#define __SXTB16_RORn(value, bits) SIMD_WITH_CONSTANT("sxtb16 %0, %1, ror %2", value, bits)
#define __SXTAB16_RORn(a, b, bits) __SXTAB16(a, __ROR(b, bits))
__INTRINSIC uint32_t __SXTB16(uint32_t value) { return __SXTB16_RORn(value, 0); }
__INTRINSIC uint32_t __UXTB16(uint32_t value) { return value & 0x00FF00FFu; }

/* Saturates both halves to a constant number of bits. */
#define __SSAT16(value, bits) SIMD_WITH_CONSTANT("ssat16 %0, %2, %1", value, bits)
#define __USAT16(value, bits) SIMD_WITH_CONSTANT("usat16 %0, %2, %1", value, bits)

/* The bottom (BT) or top (TB) half of a, and the other half of b shifted. The compiler makes one instruction of each. */
__INTRINSIC uint32_t __PKHBT(uint32_t a, uint32_t b, uint32_t left) { return (a & 0xFFFFu) | (b << left & 0xFFFF0000u); }
__INTRINSIC uint32_t __PKHTB(uint32_t a, uint32_t b, uint32_t right) {
  return (a & 0xFFFF0000u) | ((uint32_t)((int32_t)b >> (right < 32 ? right : 31)) & 0xFFFFu);
}

#undef TWO
#undef ACCUMULATING
#undef ACCUMULATING_LONG
