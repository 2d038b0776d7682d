/** Reading files within a limit, and writing them so that a crash leaves the old one whole. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../errors.js';
import { mayBeHeld, renamePatiently } from './rename.js';

export const MEBIBYTE = 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Runs `work`, and turns what the system refuses into an error that names the file. */
export function onFile<Result>(file: string, verb: 'read' | 'written', work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!code || !(syscall || code === 'ERR_INVALID_ARG_VALUE')) throw error;
    const cause = CAUSES[code] ?? message.replace(/^\w+: |, .*$/gs, '');
    const hint = mayBeHeld(error as Error) ? '; another program may have it open' : '';
    throw new InputError(`cannot be ${verb}: ${cause}${hint}`, { file });
  }
}

/** Reads in pieces, so that the limit holds for a pipe too. `-` is standard input. */
export function readBytes(file: string, limit: number): Buffer {
  const tooLarge = (): never => {
    throw new InputError(`the file is larger than ${limit / MEBIBYTE} MiB`, { file });
  };
  return onFile(file, 'read', () => {
    const descriptor = file === '-' ? 0 : fs.openSync(file, 'r');
    try {
      if (fs.fstatSync(descriptor).size > limit) tooLarge();
      const [pieces, scratch] = [[] as Buffer[], Buffer.allocUnsafe(MEBIBYTE)];
      for (let total = 0, count; (count = fs.readSync(descriptor, scratch)) > 0;) {
        if ((total += count) > limit) tooLarge();
        pieces.push(Buffer.from(scratch.subarray(0, count)));
      }
      return Buffer.concat(pieces);
    } finally {
      if (descriptor !== 0) fs.closeSync(descriptor);
    }
  });
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

export const extensionOf = (path: string): string => extname(path).toLowerCase();

export const withoutExtension = (path: string): string =>
  path.slice(0, path.length - extname(path).length);

/** `u.png` and 7 give `u-0007.png`. */
export const numbered = (path: string, index: number): string =>
  `${withoutExtension(path)}-${String(index).padStart(4, '0')}${extname(path)}`;

/** A file under a name of its own, which takes the place of `path` only once it is complete. */
export class Draft {
  size = 0;
  private readonly target: string;
  private readonly temporary: string;
  private descriptor?: number;

  constructor(private readonly path: string) {
    // A link is followed, and a device or a pipe is never replaced.
    this.target = fs.existsSync(path) ? fs.realpathSync(path) : path;
    this.temporary = join(dirname(this.target), `.dqgpu-${randomBytes(6).toString('hex')}.part`);
    this.guarded(() => {
      const old = fs.statSync(this.target, { throwIfNoEntry: false });
      if (old && !old.isFile()) {
        const cause = old.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file';
        throw new InputError(`cannot be written: ${cause}`, { file: path });
      }
      if (old) fs.accessSync(this.target, fs.constants.W_OK);
      this.descriptor = fs.openSync(this.temporary, 'wx+', old?.mode);
    });
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return onFile(this.path, 'written', work);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  write(...parts: (string | Uint8Array)[]): this {
    for (const part of parts) {
      this.guarded(() => fs.writeFileSync(this.descriptor!, part));
      this.size += Buffer.byteLength(part);
    }
    return this;
  }

  /** What was written, in pieces that share one buffer. */
  *pieces(): Generator<Buffer> {
    const scratch = Buffer.allocUnsafe(MEBIBYTE);
    for (let position = 0; position < this.size; position += MEBIBYTE) {
      const read = (): number => fs.readSync(this.descriptor!, scratch, 0, MEBIBYTE, position);
      yield scratch.subarray(0, this.guarded(read));
    }
  }

  commit(): void {
    this.guarded(() => {
      fs.fsyncSync(this.descriptor!);
      this.close();
      renamePatiently(this.temporary, this.target);
    });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  discard(): void {
    this.close();
    if (fs.existsSync(this.temporary)) fs.rmSync(this.temporary);
  }
}

export const writeWhole = (path: string, ...parts: (string | Uint8Array)[]): void =>
  new Draft(path).write(...parts).commit();

/** Tries it, because permissions do not tell of a full or a read-only disk. */
export const checkWritable = (path: string): void => new Draft(path).write('\n').discard();
