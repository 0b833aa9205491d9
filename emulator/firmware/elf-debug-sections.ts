import { ByteReader } from './byte-reader';
import { hasBytes, nameAt, type Section } from './elf-sections';
import { FirmwareError } from './firmware';
import { inflateZlib, inflateZstd } from './inflate';

const SHF_COMPRESSED = 0x800;
const ELFCOMPRESS_ZLIB = 1;
const ELFCOMPRESS_ZSTD = 2;
const METHODS = new Map([
  [ELFCOMPRESS_ZLIB, inflateZlib],
  [ELFCOMPRESS_ZSTD, inflateZstd],
]);
/** Both the standard's header and GNU's older one, which is "ZLIB" and a big-endian size of 64 bits. */
const HEADER_SIZE = 12;
const GNU_MAGIC = 0x5a4c_4942;
/** Of all the sections together. */
const MOST_INFLATED_BYTES = 256 * 2 ** 20;

const SECTIONS_OF_UNITS = ['.debug_info', '.debug_line'];
const DWARF_64 = 0xffff_ffff;

interface Compression {
  method: number;
  size: number;
}

/** By their plain names. A compressed one is inflated when it is first read, so damage to it is not among `warnings`. */
export function readDebugSections(
  file: ByteReader,
  sections: readonly Section[],
  warnings: string[],
): Map<string, ByteReader> {
  const found = new Map<string, ByteReader>();
  const table = sections.at(file.u16(50));
  if (table === undefined) return found;
  const names = file.window(table.offset, table.size, 'the section names').bytes;
  let inflatedBytes = 0;
  for (const section of sections) {
    const written = nameAt(names, section.name);
    const name = written.replace(/^\.zdebug_/, '.debug_');
    if (!name.startsWith('.debug_') || !hasBytes(section)) continue;
    const content = file.window(section.offset, section.size, 'a debug section');
    const compression = compressionOf(content, section, name !== written);
    inflatedBytes += compression?.size ?? 0;
    if (inflatedBytes > MOST_INFLATED_BYTES) {
      throw new FirmwareError(
        `The debug information inflates to more than the limit, ${MOST_INFLATED_BYTES >> 20} MiB`,
      );
    }
    if (!compression && SECTIONS_OF_UNITS.includes(name) && !hasSoundUnits(content)) {
      warnings.push(`The debug information is damaged, in ${name}. Some source lines or variables may be missing`);
    }
    found.set(name, compression ? inflating(name, content, compression) : content);
  }
  return found;
}

/** Only each unit's length and version: enough to tell of gross damage at once, at no cost to a run that reads no more. */
function hasSoundUnits(section: ByteReader): boolean {
  const end = section.bytes.length;
  for (let offset = 0; offset + 6 <= end;) {
    const [length, version] = [section.u32(offset), section.u16(offset + 4)];
    if (length === DWARF_64 && version !== 0xffff) return true;
    offset += 4 + length;
    // A linker may pad between units with zeros.
    if (offset > end || (length > 0 && (version < 2 || version > 5))) return false;
  }
  return true;
}

function compressionOf(content: ByteReader, { flags }: Section, hasGnuName: boolean): Compression | undefined {
  if (!(flags & SHF_COMPRESSED) && !hasGnuName) return undefined;
  const header = content.window(0, HEADER_SIZE, 'the header of a compressed section');
  if (flags & SHF_COMPRESSED) return { method: header.u32(0), size: header.u32(4) };
  const gnu = new ByteReader(header.bytes, true);
  return gnu.u32(0) === GNU_MAGIC ? { method: ELFCOMPRESS_ZLIB, size: gnu.u32(4) * 2 ** 32 + gnu.u32(8) } : undefined;
}

function inflating(name: string, content: ByteReader, { method, size }: Compression): ByteReader {
  const inflate = METHODS.get(method);
  if (inflate === undefined) throw new FirmwareError(`The debug information is compressed by unknown method ${method}`);
  let failure: FirmwareError | undefined;
  return new ByteReader(() => {
    if (failure) throw failure;
    try {
      const bytes = new Uint8Array(size);
      if (size > 0) inflate(content.bytes.subarray(HEADER_SIZE), bytes);
      return bytes;
    } catch (cause) {
      throw (failure = new FirmwareError(`The debug information is damaged: ${name} cannot be inflated`, { cause }));
    }
  }, content.bigEndian);
}
