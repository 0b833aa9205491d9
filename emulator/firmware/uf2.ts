import { hex } from '../hex';
import { ByteReader } from './byte-reader';
import { bareFirmware, type Firmware, FirmwareError } from './firmware';
import { Pieces } from './pieces';

const BLOCK_SIZE = 512;
const DATA_OFFSET = 32;
const MOST_DATA = 476;
const [FIRST_MAGIC, SECOND_MAGIC, LAST_MAGIC] = [0x0a32_4655, 0x9e5d_5157, 0x0ab1_6f30];
const [NOT_FOR_FLASH, FILE_CONTAINER, HAS_FAMILY] = [0x1, 0x1000, 0x2000];
/** STM32F4, STM32F407 and STM32F407VG. */
const OUR_FAMILIES = [0x5775_5a57, 0x6d09_22fa, 0x8fb0_60fe];
const OTHER_PROCESSORS = new Map([
  [0x1c5f_21b0, 'ESP32'],
  [0xbfdd_4eee, 'ESP32-S2'],
  [0xc47e_5767, 'ESP32-S3'],
  [0xd42b_a06c, 'ESP32-C3'],
  [0x7eab_61ed, 'ESP8266'],
  [0xe48b_ff5a, "the RP2350's RISC-V cores"],
]);

interface Block {
  /** Its place in the file. */
  index: number;
  fields: ByteReader;
  family: number | undefined;
}

export function isUf2(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new ByteReader(bytes, false).u32(0) === FIRST_MAGIC;
}

export function parseUf2(bytes: Uint8Array): Firmware {
  const warnings: string[] = [];
  const blocks = chooseFamily(readBlocks(bytes), warnings);
  const pieces = new Pieces((index) => `block ${index}`);
  for (const { index, fields } of blocks) {
    const [flags, address, size] = [fields.u32(8), fields.u32(12), fields.u32(16)];
    if (flags & (NOT_FOR_FLASH | FILE_CONTAINER)) continue;
    if (size > MOST_DATA) throw new FirmwareError(`The file is damaged: block ${index} claims ${size} bytes of data`);
    pieces.add(address, fields.bytes.subarray(DATA_OFFSET, DATA_OFFSET + size), index);
  }
  checkComplete(blocks);
  return bareFirmware('uf2', pieces.segments(), warnings);
}

/** The format lets other things lie between its blocks. */
function readBlocks(bytes: Uint8Array): Block[] {
  const file = new ByteReader(bytes, false);
  const blocks: Block[] = [];
  for (let offset = 0; offset < bytes.length; offset += BLOCK_SIZE) {
    if (!isUf2(bytes.subarray(offset))) continue;
    const index = offset / BLOCK_SIZE;
    const fields = file.window(offset, BLOCK_SIZE, `block ${index}`);
    if (fields.u32(4) !== SECOND_MAGIC || fields.u32(BLOCK_SIZE - 4) !== LAST_MAGIC) {
      throw new FirmwareError(`The file is damaged: block ${index} lacks UF2's magic numbers`);
    }
    blocks.push({ index, fields, family: fields.u32(8) & HAS_FAMILY ? fields.u32(28) : undefined });
  }
  return blocks;
}

/** One file may hold firmware for several kinds of chip, of which a boot loader takes only its own. */
function chooseFamily(blocks: Block[], warnings: string[]): Block[] {
  const usable = blocks.filter(({ family = 0 }) => !OTHER_PROCESSORS.has(family));
  if (usable.length === 0) {
    throw new FirmwareError(`The file is built for ${OTHER_PROCESSORS.get(blocks[0].family ?? 0)}, not 32-bit Arm`);
  }
  const sizes = new Map<number, number>();
  for (const { family } of usable) if (family !== undefined) sizes.set(family, 1 + (sizes.get(family) ?? 0));
  const families = [...sizes].sort((a, b) => b[1] - a[1]).map(([family]) => family);
  const ours = families.find((family) => OUR_FAMILIES.includes(family));
  const chosen = ours ?? families.at(0);
  if (ours === undefined && families.length > 1) {
    warnings.push(
      `The file is for ${families.length} families of chip. Only the largest part, for ${hex(families[0])}, is loaded`,
    );
  }
  return usable.filter(({ family = chosen }) => family === chosen);
}

/** Each block says how many there are in all. There may be more, in files that have been joined. */
function checkComplete(blocks: Block[]): void {
  const total = blocks.reduce((most, { fields }) => Math.max(most, fields.u32(24)), 0);
  const { size } = new Set(blocks.map(({ fields }) => fields.u32(20)));
  if (size < total) throw new FirmwareError(`The file is truncated: it has ${size} of its ${total} blocks`);
}
