/** The SYSm numbers of MRS and MSR. Numbers below MSP name parts of the xPSR. */
export const Special = {
  ipsr: 5,
  msp: 8,
  psp: 9,
  primask: 16,
  basepri: 17,
  basepriMax: 18,
  faultmask: 19,
  control: 20,
} as const;

/** In CPS, which masks change. */
export const CPS_PRIMASK = 2;
export const CPS_FAULTMASK = 1;

/** In an MSR to the APSR, which parts are written. */
export const MSR_FLAGS = 2;
export const MSR_GE = 1;
