import type { TextEncoding } from '../../emulator/text-encoding';
import type { Target } from './target';

export interface TextFormat {
  encoding: TextEncoding;
  byteOrderMark: boolean;
  /** The commonest in the file, which new lines get. */
  lineEnd: '\n' | '\r\n' | '\r';
}

export interface DiskText {
  kind: 'text';
  /** Differs whenever the bytes do. */
  version: string;
  text: string;
  format: TextFormat;
  mixedLineEnds: boolean;
}

/** `cause` is a sentence that names the file. */
export type OnDisk = DiskText | { kind: 'missing' | 'refused'; version: string; cause: string };

export interface UnsavedEdits {
  text: string;
  /** The version that was edited. */
  base: string;
}

export type SaveOutcome =
  | { kind: 'saved'; disk: DiskText }
  | { kind: 'conflict'; disk: OnDisk }
  | { kind: 'failed' | 'unencodable'; cause: string };

/** Lines and columns count from 1. */
export interface PlacedProblem {
  line: number;
  column: number;
  message: string;
}

export type BoardPicture = Pick<Target, 'board' | 'pins' | 'leads'>;

export interface YamlCheck {
  problems: PlacedProblem[];
  /** Of a board file with no problems. */
  picture?: BoardPicture;
}

export interface CSymbol {
  name: string;
  kind: 'peripheral' | 'register' | 'constant' | 'function' | 'type';
  /** A few characters, such as an address, a range of bits or a list of parameters. */
  detail?: string;
  about?: string;
}

export interface DeviceSymbols {
  globals: CSymbol[];
  /** By the name of a structure's type. */
  members: Record<string, CSymbol[]>;
  /** The type that each peripheral's name points to. */
  pointers: Record<string, string>;
}
