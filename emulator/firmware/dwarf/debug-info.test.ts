import { expect, it } from 'vitest';
import { parseFirmware } from '..';
import { littleEndianWords as words, writeElf } from '../testing/elf-writer';
import { At, Form, Tag } from './constants';
import { DebugInfo } from './debug-info';

const COMPILE_UNIT = 0x11;
const text = (string: string) => [...new TextEncoder().encode(string), 0];

it("finds a function whose range Arm's linker has left beyond the end of its unit's list", () => {
  const abbreviations = [
    ...[1, COMPILE_UNIT, 1, At.producer, Form.string, At.ranges, Form.data4, 0, 0],
    ...[2, Tag.subprogram, 0, At.name, Form.string, At.lowPc, Form.addr, At.highPc, Form.addr, 0, 0, 0],
  ];
  const unit = [
    ...[3, 0, ...words(0), 4],
    ...[1, ...text('Component: ARM Compiler 6.9 Tool: armclang'), ...words(0)],
    ...[2, ...text('first'), ...words(0x100, 0x104)],
    ...[2, ...text('discarded'), ...words(0, 0)],
    ...[2, ...text('last'), ...words(0x104, 0x108), 0],
  ];
  const elf = writeElf({
    segments: [{ address: 0x100, bytes: words(0, 0) }],
    sections: [
      { name: '.debug_abbrev', bytes: abbreviations },
      { name: '.debug_info', bytes: [...words(unit.length), ...unit] },
      { name: '.debug_ranges', bytes: words(0x100, 0x104, 0, 0, 0x104, 0x108, 0, 0) },
    ],
  });
  const info = DebugInfo.of(parseFirmware(elf));
  expect([0x102, 0x106, 0x108].map((pc) => info.scopesAt(pc).at(0)?.name)).toEqual(['first', 'last', undefined]);
});
