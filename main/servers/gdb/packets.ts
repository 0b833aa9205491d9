/** In bytes, between `$` and `#`. */
export const LONGEST_PACKET = 0x4000;

const INTERRUPT = '\x03';
const ESCAPE_MASK = 0x20;

/** Text here is Latin-1: a character is a byte. */
export type Incoming =
  | { kind: 'packet'; text: string }
  /** Its checksum is wrong, or it is too long. */
  | { kind: 'damaged' }
  | { kind: 'interrupt' }
  | { kind: 'resend' }
  /** A byte that belongs to no packet. */
  | { kind: 'noise' };

export const hexByte = (value: number) => (value & 0xff).toString(16).padStart(2, '0');
export const hexOfText = (text: string) => Buffer.from(text).toString('hex');

function checksumOf(text: string): string {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return hexByte(sum);
}

const flip = (character: string) => String.fromCharCode(character.charCodeAt(0) ^ ESCAPE_MASK);

export function frame(text: string): string {
  const escaped = text.replace(/[$#}*]/g, (special) => `}${flip(special)}`);
  return `$${escaped}#${checksumOf(escaped)}`;
}

export function bytesOfBinary(text: string): Buffer {
  return Buffer.from(
    text.replace(/\}([^])/g, (_, escaped: string) => flip(escaped)),
    'latin1',
  );
}

/** Finds the packets of GDB's remote protocol in a stream, however it is cut up, in bounded memory. */
export class PacketReader {
  /** Undefined between packets. */
  private text: string | undefined;
  /** Undefined before the `#`. */
  private checksum: string | undefined;

  *read(chunk: string): Generator<Incoming> {
    for (const character of chunk) {
      const incoming = this.take(character);
      if (incoming) yield incoming;
    }
  }

  private take(character: string): Incoming | undefined {
    const { text } = this;
    // No packet holds a `$`, so one that was cut short cannot swallow the next.
    if (character === '$') [this.text, this.checksum] = ['', undefined];
    else if (text === undefined) return this.between(character);
    else if (this.checksum !== undefined) return this.finish(text, (this.checksum += character));
    else if (character === '#') this.checksum = '';
    else if (text.length <= LONGEST_PACKET) this.text += character;
    return undefined;
  }

  private between(character: string): Incoming | undefined {
    if (character === '+') return undefined;
    return { kind: character === INTERRUPT ? 'interrupt' : character === '-' ? 'resend' : 'noise' };
  }

  private finish(text: string, checksum: string): Incoming | undefined {
    if (checksum.length < 2) return undefined;
    this.text = undefined;
    const isWhole = text.length <= LONGEST_PACKET && checksum.toLowerCase() === checksumOf(text);
    return isWhole ? { kind: 'packet', text } : { kind: 'damaged' };
  }
}
