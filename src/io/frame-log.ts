/**
 * The frames of a run that has a checkpoint, appended as they come. A resumed run plays them into
 * its outputs, which are then whole whatever ended the first run.
 */
import * as fs from 'node:fs';
import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';
import { bytesOf, onFile } from './files.js';

/** How much of a log a checkpoint vouches for. */
export interface LogMark {
  readonly count: number;
  readonly checksum: number;
}

export const logPath = (checkpoint: string): string => `${checkpoint}.frames`;

/** The first `count` records, each of `length` numbers. */
export function* readLog(
  file: string,
  { count, checksum }: LogMark,
  length: number,
): Generator<Float64Array> {
  const refuse = (fault: string): never => {
    const advice = 'delete this file to go on without them';
    throw new InputError(`the checkpoint's earlier frames are ${fault}; ${advice}`, { file });
  };
  const descriptor = onFile(file, 'read', () => fs.openSync(file, 'r'));
  const recordAt = (index: number): Float64Array => {
    const record = new Float64Array(length);
    const size = record.byteLength;
    const read = (): number => fs.readSync(descriptor, record, 0, size, index * size);
    return onFile(file, 'read', read) === size ? record : refuse('cut short');
  };
  try {
    let found = 0;
    for (let index = 0; index < count; index++) found = crc32(bytesOf(recordAt(index)), found);
    if (found !== checksum) refuse('damaged, or from another run');
    for (let index = 0; index < count; index++) yield recordAt(index);
  } finally {
    fs.closeSync(descriptor);
  }
}

export class FrameLog {
  mark: LogMark = { count: 0, checksum: 0 };
  private readonly descriptor: number;

  /** Writes over the file from its start, so playing a log into itself leaves it as it is. */
  constructor(private readonly file: string) {
    const { O_CREAT, O_WRONLY } = fs.constants;
    this.descriptor = onFile(file, 'written', () => fs.openSync(file, O_CREAT | O_WRONLY));
  }

  append(record: Float64Array): void {
    const [bytes, { count, checksum }] = [bytesOf(record), this.mark];
    onFile(this.file, 'written', () => {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(
          this.descriptor,
          bytes,
          done,
          bytes.length - done,
          count * bytes.length + done,
        );
      }
    });
    this.mark = { count: count + 1, checksum: crc32(bytes, checksum) };
  }

  flush(): void {
    onFile(this.file, 'written', () => fs.fsyncSync(this.descriptor));
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
