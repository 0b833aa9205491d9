/* Short programs that tests enter by label. Every handler counts in R8 and returns. */
    .syntax unified
    .section .vectors, "a"
    .word __stack_top, Reset_Handler, handler, fault, fault, fault, fault, 0, 0, 0, 0, handler, monitor, 0, handler, handler
    .word handler

    .macro scene name
    .text
    .p2align 2
    .global \name
    .thumb_func
\name:
    .endm

    .macro label name
    .global \name
\name:
    .endm

scene Reset_Handler
    ldr r0, =0xE000E100
    movs r1, #1
    str r1, [r0]
    ldr r7, =counter
scene asleep
    wfi
    b asleep
    .pool

scene handler
    add r8, #1
    bx lr
scene fault
    b .
/* Notes where it was entered from, at R9. */
scene monitor
    ldr r0, [sp, #24]
    str r0, [r9], #4
    bx lr

/* Adds 1 to R4 and the literal to R5, and stores R4, in each round. */
scene counting
    adds r4, #1
label loads_literal
    ldr r0, literal
label adds_literal
    add r5, r0
label stores
    str r4, [r7]
label loops
    b counting
    .p2align 2
label literal
    .word 3

scene bursting
    stm r7, {r0-r2}
    ldrh r0, [r7, #6]
    b .
scene storing_pair
    strd r0, r1, [r6]
    b .
scene storing_unprivileged
    strt r0, [r6]
    b .
scene polling
    ldr r0, [r6]
    b polling
scene poking
    adds r4, #1
    str r4, [r6]
    b poking
scene breaking
    bkpt 1
scene calling
    svc 0
    b .
scene undefined
    udf 0
scene exiting
    movs r0, #0x18
    ldr r1, =0x20026
    bkpt 0xAB
    .pool

    .bss
    .p2align 5
label counter
    .space 32
