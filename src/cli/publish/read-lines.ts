import { decode, encodingOf } from '../input/files.js';
import { CommandFailure } from '../shell/failure.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const MAX_LINE_BYTES = 64 * 1024 * 1024;
/** Enough of a file's start to tell its encoding by. */
const MARK_BYTES = 4;

/** A line that is not blank. */
export interface Line {
  /** The file and the line's number, for messages. */
  readonly place: string;
  readonly text: string;
}

/** The lines of a file as it is read. Each is decoded by itself, so that a bad byte is blamed on its own line. */
export async function* readLines(
  chunks: AsyncIterable<Buffer>,
  title: string,
  declared?: string,
): AsyncGenerator<Line, void> {
  let splitter: LineSplitter | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (splitter) {
      yield* splitter.push(chunk);
    } else if ((start = Buffer.concat([start, chunk])).length >= MARK_BYTES) {
      splitter = new LineSplitter(title, encodingOf(start, declared));
      yield* splitter.push(start);
    }
  }
  if (!splitter) yield* (splitter = new LineSplitter(title, encodingOf(start, declared))).push(start);
  yield* splitter.end();
}

/** Cuts bytes at LF, CRLF or CR, none of which JSON allows inside a string. */
class LineSplitter {
  private readonly unitBytes: number;
  private readonly unitAt: (bytes: Buffer, index: number) => number | undefined;
  private pieces: Buffer[] = [];
  private size = 0;
  /** The first half of a UTF-16 unit that a chunk ended in. */
  private odd: Buffer = Buffer.alloc(0);
  private number = 1;
  private previous: number | undefined;

  constructor(
    private readonly title: string,
    private readonly encoding: string,
  ) {
    this.unitBytes = /^utf-16[lb]e$/.test(encoding) ? 2 : 1;
    if (this.unitBytes === 1) this.unitAt = (bytes, index) => bytes[index];
    else if (encoding === 'utf-16be') this.unitAt = (bytes, index) => bytes.readUInt16BE(index);
    else this.unitAt = (bytes, index) => bytes.readUInt16LE(index);
  }

  *push(chunk: Buffer): Generator<Line, void> {
    const bytes = this.odd.length > 0 ? Buffer.concat([this.odd, chunk]) : chunk;
    const end = bytes.length - (bytes.length % this.unitBytes);
    let from = 0;
    for (let index = 0; index < end; index += this.unitBytes) {
      const unit = this.unitAt(bytes, index);
      if (unit === LINE_FEED || unit === CARRIAGE_RETURN) {
        if (unit === CARRIAGE_RETURN || this.previous !== CARRIAGE_RETURN)
          yield* this.finishLine(bytes.subarray(from, index));
        from = index + this.unitBytes;
      }
      this.previous = unit;
    }
    this.odd = bytes.subarray(end);
    this.pieces.push(bytes.subarray(from, end));
    if ((this.size += end - from) > MAX_LINE_BYTES)
      throw new CommandFailure(
        `${this.place}: longer than ${MAX_LINE_BYTES} bytes; each event needs a line of its own.`,
      );
  }

  end(): Generator<Line, void> {
    return this.finishLine(this.odd);
  }

  private get place(): string {
    return `${this.title}, line ${this.number}`;
  }

  private *finishLine(last: Buffer): Generator<Line, void> {
    const { place } = this;
    const text = decode(Buffer.concat([...this.pieces, last]), this.encoding, place).trim();
    this.pieces = [];
    this.size = 0;
    this.number++;
    if (text !== '') yield { place, text };
  }
}
