import { bareFirmware, type Firmware, FirmwareError } from './firmware';
import { Pieces } from './pieces';
import { bigEndianValue, lineAt, type RecordLine, recordLines } from './text-records';

/** By record type: a header, three kinds of data, none, two kinds of count, and three kinds of end. */
const ADDRESS_BYTES = [2, 2, 3, 4, undefined, 2, 3, 4, 3, 2];
const [LAST_DATA, LAST_COUNT] = [3, 6];

export function parseSRecords(text: string): Firmware {
  const pieces = new Pieces((offset) => lineAt(text, offset));
  let records = 0;
  let counted: { line: RecordLine; records: number } | undefined;
  let hasEnd = false;
  let inSymbols = false;
  for (const line of recordLines(text)) {
    // Some tools list symbols between two lines of $$.
    if (line.text.startsWith('$$')) inSymbols = !inSymbols;
    if (line.text.startsWith('$$') || inSymbols) continue;
    if (!/^s(\d|$)/i.test(line.text)) {
      if (hasEnd) continue;
      throw line.error('is not an S-record, which starts with S and a digit');
    }
    const record = line.bytes(2, 1, 0xff);
    const type = Number(line.text[1]);
    const width = ADDRESS_BYTES[type];
    if (width === undefined) throw line.error(`has the record type S${type}, which is reserved`);
    if (record.length < width + 2) throw line.error(`is too short for the address of an S${type} record`);
    const address = bigEndianValue(record.subarray(1, 1 + width));
    if (type > LAST_COUNT) hasEnd = true;
    else if (type > LAST_DATA) counted = { line, records: address };
    else if (type > 0) {
      records++;
      pieces.add(address, record.subarray(1 + width, -1), line.offset);
    }
  }
  // There may be more, since files that have been joined each count their own.
  if (counted && counted.records > records) {
    throw new FirmwareError(
      `The file is truncated: ${counted.line.place} counts ${counted.records} data records, but there are ${records}`,
    );
  }
  if (!hasEnd && !counted) throw new FirmwareError('The file is truncated: it has no closing record (S7, S8 or S9)');
  return bareFirmware('srec', pieces.segments());
}
