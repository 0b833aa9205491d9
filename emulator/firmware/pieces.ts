import { hex } from '../hex';
import { FirmwareError, type Segment } from './firmware';

/** Enough for 16 MiB in records of the usual 16 bytes. */
const MOST_PIECES = 2 ** 20;
const MOST_SEGMENTS = 65_536;

interface Piece extends Segment {
  readonly origin: number;
}

const endOf = ({ address, bytes }: Segment) => address + bytes.length;

/** Gathers bytes that come in any order. They may overlap only where they agree. */
export class Pieces {
  private readonly pieces: Piece[] = [];

  /** `describe` turns an origin into words such as `line 7`. */
  constructor(private readonly describe: (origin: number) => string) {}

  add(address: number, bytes: Uint8Array, origin: number): void {
    if (bytes.length === 0) return;
    if (address + bytes.length > 2 ** 32) {
      throw new FirmwareError(`The file is damaged: ${this.describe(origin)} ends beyond 4 GiB`);
    }
    if (this.pieces.push({ address, bytes, origin }) > MOST_PIECES) {
      throw new FirmwareError(`The file has too many records; the limit is ${MOST_PIECES}`);
    }
  }

  /** In order of address, with those that touch joined. */
  segments(): Segment[] {
    const runs: { end: number; pieces: Piece[] }[] = [];
    for (const piece of this.pieces.sort((a, b) => a.address - b.address)) {
      const run = runs.at(-1);
      if (run === undefined || piece.address > run.end) runs.push({ end: endOf(piece), pieces: [piece] });
      else {
        run.end = Math.max(run.end, endOf(piece));
        run.pieces.push(piece);
      }
      if (runs.length > MOST_SEGMENTS) {
        throw new FirmwareError(`The file has too many separate ranges of addresses; the limit is ${MOST_SEGMENTS}`);
      }
    }
    return runs.map(({ end, pieces }) => this.join(pieces, end));
  }

  private join(pieces: Piece[], end: number): Segment {
    const { address } = pieces[0];
    const bytes = new Uint8Array(end - address);
    let furthest: Piece | undefined;
    for (const piece of pieces) {
      const offset = piece.address - address;
      const shared = furthest ? Math.min(endOf(furthest), endOf(piece)) - piece.address : 0;
      for (let at = 0; furthest && at < shared; at++) {
        if (bytes[offset + at] === piece.bytes[at]) continue;
        const both = [furthest.origin, piece.origin].sort((a, b) => a - b).map(this.describe);
        throw new FirmwareError(`Different bytes are given for ${hex(piece.address + at)} by ${both.join(' and ')}`);
      }
      bytes.set(piece.bytes, offset);
      if (furthest === undefined || endOf(piece) > endOf(furthest)) furthest = piece;
    }
    return { address, bytes };
  }
}
