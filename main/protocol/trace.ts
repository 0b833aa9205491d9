import type { SourceLine } from './profile';

export const portFormats = ['text', 'signed', 'unsigned', 'float'] as const;
export type PortFormat = (typeof portFormats)[number];

export const traceLists = ['events', 'instructions', 'accesses'] as const;
export type TraceList = (typeof traceLists)[number];

/** The first three are a probe's writes to the machine. Recording instructions changes nothing in it. */
export const traceSwitches = ['viewer', 'exceptions', 'samples', 'instructions'] as const;
export type TraceSwitch = (typeof traceSwitches)[number];

export interface TraceStatus {
  /** `absent` on a core that is configured without trace. */
  itm: 'absent' | 'off' | 'on';
  switches: Record<TraceSwitch, boolean>;
  /** What the bus trace watches, as the user wrote it. It has no `range` while the firmware lacks that name. */
  watched: { text: string; range: { address: number; length: number } | undefined } | undefined;
  /** The stimulus ports that have been written, in order. */
  ports: { port: number; writes: number }[];
}

/** The latest that a stimulus port has carried. */
export type PortContent = { port: number } & (
  { format: 'text'; text: string } | { format: Exclude<PortFormat, 'text'>; seconds: number[]; values: number[] }
);

export interface TraceRow {
  cycle: number;
  seconds: number;
  /** A word or two: `Enter`, `Write`, a mnemonic. */
  what: string;
  detail: string;
  /** Why the row is dimmed: a packet that was lost, or an instruction that failed its condition. */
  aside: string | undefined;
  code: { address: number; place: string | undefined; source: SourceLine | undefined } | undefined;
}

/** Rows are numbered from the start of the recording. Those from `first` to before `end` are still kept. */
export interface TracePage {
  list: TraceList;
  first: number;
  end: number;
  /** The number of `rows[0]`. */
  from: number;
  rows: TraceRow[];
}
