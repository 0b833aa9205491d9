/* An intrinsic is part of its caller, even at -O0: one that moves the stack could not return. Its cycles, too, belong
   to the caller's line. */
#pragma once

#ifdef __clang__
#define __INTRINSIC __attribute__((always_inline, nodebug)) static inline
#else
#define __INTRINSIC __attribute__((always_inline, artificial)) static inline
#endif
