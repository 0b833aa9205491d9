import { bareFirmware, type Firmware, FirmwareError } from './firmware';
import { Pieces } from './pieces';
import { bigEndianValue, hexByte, lineAt, type RecordLine, recordLines } from './text-records';

const [DATA, END_OF_FILE, SEGMENT_BASE, LINEAR_BASE] = [0, 1, 2, 4];
/** Of the data, by record type. Types 3 and 5 give a start address, which a Cortex-M has no use for. */
const LENGTHS = [undefined, 0, 2, 4, 2, 4];
/** The count, the address, the type and the checksum. */
const FRAMING = 5;
const SEGMENT_SIZE = 0x1_0000;

export function parseIntelHex(text: string): Firmware {
  const pieces = new Pieces((offset) => lineAt(text, offset));
  const warnings: string[] = [];
  let base = 0;
  let isSegmented = false;
  let endLine: RecordLine | undefined;
  for (const line of recordLines(text)) {
    if (!line.text.startsWith(':')) {
      if (endLine !== undefined) continue;
      throw line.error('is not an Intel HEX record, which starts with a colon');
    }
    const record = line.bytes(1, FRAMING, 0);
    const [offset, type, data] = [record[1] * 256 + record[2], record[3], record.subarray(4, -1)];
    if (type >= LENGTHS.length) throw line.error(`has the record type ${hexByte(type)}, which Intel HEX does not have`);
    if (data.length !== (LENGTHS[type] ?? data.length)) {
      throw line.error(`has ${data.length} bytes of data, but a record of type ${hexByte(type)} has ${LENGTHS[type]}`);
    }
    if (type === DATA) {
      if (endLine !== undefined && warnings.length === 0) {
        warnings.push(
          `Records follow the end-of-file record on ${endLine.place}. They are loaded, but a programmer may stop there`,
        );
      }
      // In a segment, the offset wraps round.
      const room = isSegmented ? SEGMENT_SIZE - offset : Infinity;
      pieces.add(base + offset, data.length > room ? data.subarray(0, room) : data, line.offset);
      if (data.length > room) pieces.add(base, data.subarray(room), line.offset);
    } else if (type === END_OF_FILE) [endLine, base, isSegmented] = [line, 0, false];
    else if (type === SEGMENT_BASE) [base, isSegmented] = [bigEndianValue(data) * 16, true];
    else if (type === LINEAR_BASE) [base, isSegmented] = [bigEndianValue(data) * SEGMENT_SIZE, false];
  }
  if (endLine === undefined)
    throw new FirmwareError('The file is truncated: it has no end-of-file record (:00000001FF)');
  return bareFirmware('hex', pieces.segments(), warnings);
}
