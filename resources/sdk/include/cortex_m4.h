/* The processor's own registers, under the names that CMSIS gives them. Include "device.h", which includes this. */
#pragma once
#include <stdint.h>
#include "intrinsics.h"

#define __I volatile const
#define __O volatile
#define __IO volatile

#define __ASM __asm__
#define __STATIC_INLINE static inline
#define __STATIC_FORCEINLINE __attribute__((always_inline)) static inline
#define __NO_RETURN __attribute__((noreturn))
#define __USED __attribute__((used))
#define __WEAK __attribute__((weak))
#define __PACKED __attribute__((packed))
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))

#define SYSTEM_HANDLERS(X)                                                                                   \
  X(NonMaskableInt_IRQn, NMI_Handler) X(HardFault_IRQn, HardFault_Handler)                                   \
  X(MemoryManagement_IRQn, MemManage_Handler) X(BusFault_IRQn, BusFault_Handler)                             \
  X(UsageFault_IRQn, UsageFault_Handler) X(SVCall_IRQn, SVC_Handler) X(DebugMonitor_IRQn, DebugMon_Handler)  \
  X(PendSV_IRQn, PendSV_Handler) X(SysTick_IRQn, SysTick_Handler)

/* So that a handler written in C++ gets the name that the vector table looks for. */
#ifdef __cplusplus
#define DECLARE_HANDLER(irq, handler) extern "C" void handler(void);
SYSTEM_HANDLERS(DECLARE_HANDLER)
DEVICE_HANDLERS(DECLARE_HANDLER)
#undef DECLARE_HANDLER
#endif

/* Sets SystemCoreClock from the clock tree's registers. */
#ifdef __cplusplus
extern "C"
#endif
void SystemCoreClockUpdate(void);

/* System control block */

typedef struct {
  __I uint32_t CPUID;
  __IO uint32_t ICSR, VTOR, AIRCR, SCR, CCR;
  __IO uint8_t SHP[12]; /* priorities of exceptions 4 to 15 */
  __IO uint32_t SHCSR, CFSR, HFSR, DFSR, MMFAR, BFAR, AFSR;
  __I uint32_t PFR[2], DFR, ADR, MMFR[4], ISAR[5];
  uint32_t reserved[5];
  __IO uint32_t CPACR;
} SCB_Type;
#define SCB ((SCB_Type *)0xE000ED00u)

#define SCB_ICSR_NMIPENDSET_Msk (1u << 31)
#define SCB_ICSR_PENDSVSET_Msk (1u << 28)
#define SCB_ICSR_PENDSVCLR_Msk (1u << 27)
#define SCB_ICSR_PENDSTSET_Msk (1u << 26)
#define SCB_ICSR_PENDSTCLR_Msk (1u << 25)
#define SCB_ICSR_VECTACTIVE_Msk 0x1FFu
#define SCB_AIRCR_KEY (0x05FAu << 16)
#define SCB_AIRCR_PRIGROUP_Pos 8
#define SCB_AIRCR_PRIGROUP_Msk (7u << SCB_AIRCR_PRIGROUP_Pos)
#define SCB_AIRCR_SYSRESETREQ_Msk (1u << 2)
#define SCB_SCR_SEVONPEND_Msk (1u << 4)
#define SCB_SCR_SLEEPDEEP_Msk (1u << 2)
#define SCB_SCR_SLEEPONEXIT_Msk (1u << 1)
#define SCB_CCR_DIV_0_TRP_Msk (1u << 4)
#define SCB_CCR_UNALIGN_TRP_Msk (1u << 3)
#define SCB_SHCSR_USGFAULTENA_Msk (1u << 18)
#define SCB_SHCSR_BUSFAULTENA_Msk (1u << 17)
#define SCB_SHCSR_MEMFAULTENA_Msk (1u << 16)
#define SCB_CPACR_FPU_FULL_ACCESS (0xFu << 20)

/* Interrupt controller. Priorities count from 0, the most urgent, in __NVIC_PRIO_BITS bits. */

typedef struct {
  __IO uint32_t ISER[32], ICER[32], ISPR[32], ICPR[32];
  __I uint32_t IABR[64];
  __IO uint8_t IP[0xB00];
  __O uint32_t STIR;
} NVIC_Type;
#define NVIC ((NVIC_Type *)0xE000E100u)

static inline void nvic_write_bit(__IO uint32_t *words, IRQn_Type irq) {
  if (irq >= 0) words[irq / 32] = 1u << (irq % 32);
  __DSB(); /* so that it has taken effect by the next statement */
  __ISB();
}

static inline uint32_t nvic_read_bit(__I uint32_t *words, IRQn_Type irq) {
  return irq >= 0 ? (words[irq / 32] >> (irq % 32)) & 1 : 0;
}

static inline __IO uint8_t *nvic_priority_byte(IRQn_Type irq) { return irq >= 0 ? &NVIC->IP[irq] : &SCB->SHP[irq + 12]; }

static inline void NVIC_EnableIRQ(IRQn_Type irq) { nvic_write_bit(NVIC->ISER, irq); }
static inline void NVIC_DisableIRQ(IRQn_Type irq) { nvic_write_bit(NVIC->ICER, irq); }
static inline void NVIC_SetPendingIRQ(IRQn_Type irq) { nvic_write_bit(NVIC->ISPR, irq); }
static inline void NVIC_ClearPendingIRQ(IRQn_Type irq) { nvic_write_bit(NVIC->ICPR, irq); }
static inline uint32_t NVIC_GetEnableIRQ(IRQn_Type irq) { return nvic_read_bit(NVIC->ISER, irq); }
static inline uint32_t NVIC_GetPendingIRQ(IRQn_Type irq) { return nvic_read_bit(NVIC->ISPR, irq); }
static inline uint32_t NVIC_GetActive(IRQn_Type irq) { return nvic_read_bit(NVIC->IABR, irq); }

static inline void NVIC_SetPriority(IRQn_Type irq, uint32_t priority) {
  *nvic_priority_byte(irq) = (uint8_t)(priority << (8 - __NVIC_PRIO_BITS));
}

static inline uint32_t NVIC_GetPriority(IRQn_Type irq) { return *nvic_priority_byte(irq) >> (8 - __NVIC_PRIO_BITS); }

/* Bits `grouping` to 0 of each priority byte become a sub-priority, which orders waiting interrupts but never preempts. */
static inline void NVIC_SetPriorityGrouping(uint32_t grouping) {
  SCB->AIRCR = SCB_AIRCR_KEY | (grouping & 7) << SCB_AIRCR_PRIGROUP_Pos;
}

static inline uint32_t NVIC_GetPriorityGrouping(void) {
  return (SCB->AIRCR & SCB_AIRCR_PRIGROUP_Msk) >> SCB_AIRCR_PRIGROUP_Pos;
}

static inline uint32_t NVIC_EncodePriority(uint32_t grouping, uint32_t group, uint32_t sub) {
  uint32_t sub_bits = grouping + __NVIC_PRIO_BITS > 7 ? grouping + __NVIC_PRIO_BITS - 7 : 0;
  return (group << sub_bits | (sub & ((1u << sub_bits) - 1))) & ((1u << __NVIC_PRIO_BITS) - 1);
}

__attribute__((noreturn)) static inline void NVIC_SystemReset(void) {
  __DSB();
  SCB->AIRCR = SCB_AIRCR_KEY | (SCB->AIRCR & SCB_AIRCR_PRIGROUP_Msk) | SCB_AIRCR_SYSRESETREQ_Msk;
  for (;;) __DSB();
}

/* System timer */

typedef struct {
  __IO uint32_t CTRL, LOAD, VAL;
  __I uint32_t CALIB;
} SysTick_Type;
#define SysTick ((SysTick_Type *)0xE000E010u)

#define SysTick_CTRL_COUNTFLAG_Msk (1u << 16)
#define SysTick_CTRL_CLKSOURCE_Msk (1u << 2)
#define SysTick_CTRL_TICKINT_Msk (1u << 1)
#define SysTick_CTRL_ENABLE_Msk 1u
#define SysTick_LOAD_RELOAD_Msk 0xFFFFFFu

/* Interrupts every `cycles` cycles, at the lowest priority. Returns 1 if the period does not fit in 24 bits. */
static inline uint32_t SysTick_Config(uint32_t cycles) {
  if (cycles - 1 > SysTick_LOAD_RELOAD_Msk) return 1;
  NVIC_SetPriority(SysTick_IRQn, (1u << __NVIC_PRIO_BITS) - 1);
  SysTick->LOAD = cycles - 1;
  SysTick->VAL = 0;
  SysTick->CTRL = SysTick_CTRL_CLKSOURCE_Msk | SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_ENABLE_Msk;
  return 0;
}

/* Memory protection unit */

typedef struct {
  __I uint32_t TYPE;
  __IO uint32_t CTRL, RNR, RBAR, RASR;
} MPU_Type;
#define MPU ((MPU_Type *)0xE000ED90u)

#define MPU_CTRL_PRIVDEFENA_Msk (1u << 2)
#define MPU_CTRL_HFNMIENA_Msk (1u << 1)
#define MPU_CTRL_ENABLE_Msk 1u
#define MPU_RBAR_VALID_Msk (1u << 4)
#define MPU_RASR_XN_Msk (1u << 28)
#define MPU_RASR_AP_Pos 24
#define MPU_RASR_SRD_Pos 8
#define MPU_RASR_SIZE_Pos 1
#define MPU_RASR_ENABLE_Msk 1u

/* Cycle counters. Each counts once DEMCR.TRCENA and its bit of CTRL are set. All but CYCCNT are 8 bits wide. */

typedef struct {
  __IO uint32_t CTRL, CYCCNT, CPICNT, EXCCNT, SLEEPCNT, LSUCNT, FOLDCNT;
  __I uint32_t PCSR;
  __IO uint32_t COMP0, MASK0, FUNCTION0, reserved0, COMP1, MASK1, FUNCTION1, reserved1;
  __IO uint32_t COMP2, MASK2, FUNCTION2, reserved2, COMP3, MASK3, FUNCTION3;
} DWT_Type;
#define DWT ((DWT_Type *)0xE0001000u)

#define DWT_CTRL_CYCEVTENA_Msk (1u << 22)
#define DWT_CTRL_FOLDEVTENA_Msk (1u << 21)
#define DWT_CTRL_LSUEVTENA_Msk (1u << 20)
#define DWT_CTRL_SLEEPEVTENA_Msk (1u << 19)
#define DWT_CTRL_EXCEVTENA_Msk (1u << 18)
#define DWT_CTRL_CPIEVTENA_Msk (1u << 17)
#define DWT_CTRL_EXCTRCENA_Msk (1u << 16)
#define DWT_CTRL_PCSAMPLENA_Msk (1u << 12)
#define DWT_CTRL_SYNCTAP_Pos 10
#define DWT_CTRL_CYCTAP_Msk (1u << 9)
#define DWT_CTRL_POSTINIT_Pos 5
#define DWT_CTRL_POSTPRESET_Pos 1
#define DWT_CTRL_CYCCNTENA_Msk 1u

typedef struct {
  __IO uint32_t DHCSR, DCRSR, DCRDR, DEMCR;
} CoreDebug_Type;
#define CoreDebug ((CoreDebug_Type *)0xE000EDF0u)

#define CoreDebug_DEMCR_TRCENA_Msk (1u << 24)

/* Instrumentation trace. Set DEMCR.TRCENA, and write ITM_LAR_KEY to LAR, before the other registers. */

typedef struct {
  __O union {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
  } PORT[32]; /* reads 1 while there is room for a write */
  uint32_t reserved0[864];
  __IO uint32_t TER, reserved1[15], TPR, reserved2[15], TCR, reserved3[75];
  __O uint32_t LAR;
  __I uint32_t LSR;
} ITM_Type;
#define ITM ((ITM_Type *)0xE0000000u)

#define ITM_LAR_KEY 0xC5ACCE55u
#define ITM_TCR_BUSY_Msk (1u << 23)
#define ITM_TCR_TraceBusID_Pos 16
#define ITM_TCR_TraceBusID_Msk (0x7Fu << ITM_TCR_TraceBusID_Pos)
#define ITM_TCR_GTSFREQ_Pos 10
#define ITM_TCR_TSPrescale_Pos 8
#define ITM_TCR_SWOENA_Msk (1u << 4)
#define ITM_TCR_DWTENA_Msk (1u << 3)
#define ITM_TCR_SYNCENA_Msk (1u << 2)
#define ITM_TCR_TSENA_Msk (1u << 1)
#define ITM_TCR_ITMENA_Msk 1u

/* Sends a character on port 0, or does nothing unless the firmware or a debugger has enabled that port. */
static inline uint32_t ITM_SendChar(uint32_t character) {
  if (!(ITM->TCR & ITM_TCR_ITMENA_Msk) || !(ITM->TER & 1)) return character;
  while (!ITM->PORT[0].u32) {}
  ITM->PORT[0].u8 = (uint8_t)character;
  return character;
}

/* Trace port. SPPR is 0 for the parallel port, 1 for Manchester and 2 for NRZ, whose baud rate is the clock / (ACPR + 1). */

typedef struct {
  __I uint32_t SSPSR;
  __IO uint32_t CSPSR, reserved0[2], ACPR, reserved1[55], SPPR, reserved2[131];
  __I uint32_t FFSR;
  __IO uint32_t FFCR;
} TPI_Type;
#define TPI ((TPI_Type *)0xE0040000u)

#define TPI_FFCR_TrigIn_Msk (1u << 8)
#define TPI_FFCR_EnFCont_Msk (1u << 1)

/* Floating-point context control */

typedef struct {
  uint32_t reserved;
  __IO uint32_t FPCCR, FPCAR, FPDSCR;
  __I uint32_t MVFR0, MVFR1;
} FPU_Type;
#define FPU ((FPU_Type *)0xE000EF30u)

#define FPU_FPCCR_ASPEN_Msk (1u << 31)
#define FPU_FPCCR_LSPEN_Msk (1u << 30)
#define FPU_FPCCR_LSPACT_Msk 1u
#define CONTROL_FPCA_Msk (1u << 2)
