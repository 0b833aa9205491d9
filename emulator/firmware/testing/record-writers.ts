import { littleEndianWords } from './elf-writer';

/** Records and blocks, laid out from the formats' specifications, for cases that objcopy does not make to order. */

const digits = (bytes: number[]) => bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');
const sum = (bytes: number[]) => bytes.reduce((total, byte) => total + byte, 0);

export function hexRecord(type: number, offset: number, data: number[] = []): string {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  return `:${digits([...bytes, -sum(bytes) & 0xff])}`;
}

export function sRecord(type: number, addressBytes: number, address: number, data: number[] = []): string {
  const bytes = [
    addressBytes + data.length + 1,
    ...littleEndianWords(address).slice(0, addressBytes).reverse(),
    ...data,
  ];
  return `S${type}${digits([...bytes, ~sum(bytes) & 0xff])}`;
}

export interface Uf2Block {
  address: number;
  data: number[];
  flags?: number;
  family?: number;
}

/** Each block is numbered among those of its family. */
export function uf2Blocks(blocks: Uf2Block[]): number[][] {
  return blocks.map((block) => {
    const { address, data, flags = 0, family = 0 } = block;
    const kin = blocks.filter((each) => each.family === block.family);
    const fields = [flags | (family ? 0x2000 : 0), address, data.length, kin.indexOf(block), kin.length, family];
    const padding = new Array<number>(476 - data.length).fill(0);
    return [
      ...littleEndianWords(0x0a32_4655, 0x9e5d_5157, ...fields),
      ...data,
      ...padding,
      ...littleEndianWords(0x0ab1_6f30),
    ];
  });
}
