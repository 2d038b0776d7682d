/** A ZIP64 archive of stored entries. The sizes of floats hardly fall with compression. */
import { crc32 } from 'node:zlib';
import type { Draft } from '../files.js';

export interface ZipEntry {
  readonly name: string;
  /** Called twice: for the checksum, and for the bytes. */
  pieces(): Iterable<Uint8Array>;
}

const IN_EXTRA = 0xffffffff;
const VERSION = 45;
const UTF8_NAMES = 0x800;
/** 1 January 1980, so that equal results give equal files. */
const DATE = 0x21;

/** Little-endian numbers, of the widths in bytes that the digits of `widths` give. */
function record(widths: string, ...values: number[]): Buffer {
  const parts = values.map((value, k) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return bytes.subarray(0, Number(widths[k]));
  });
  return Buffer.concat(parts);
}

export function writeZip(file: Draft, entries: readonly ZipEntry[]): void {
  const directory = entries.flatMap((entry) => {
    const [name, offset] = [Buffer.from(entry.name), file.size];
    let [checksum, size] = [0, 0];
    for (const piece of entry.pieces())
      [checksum, size] = [crc32(piece, checksum), size + piece.length];
    const shared = record(
      '222224442',
      VERSION,
      UTF8_NAMES,
      0,
      0,
      DATE,
      checksum,
      IN_EXTRA,
      IN_EXTRA,
      name.length,
    );
    file.write(
      record('4', 0x04034b50),
      shared,
      record('2', 20),
      name,
      record('2288', 1, 16, size, size),
    );
    for (const piece of entry.pieces()) file.write(piece);
    return [
      record('42', 0x02014b50, VERSION),
      shared,
      record('222244', 28, 0, 0, 0, 0, IN_EXTRA),
      name,
      record('22888', 1, 24, size, size, offset),
    ];
  });
  const [start, count] = [file.size, entries.length];
  const end = file.write(Buffer.concat(directory)).size;
  file.write(
    record('4822448888', 0x06064b50, 44, VERSION, VERSION, 0, 0, count, count, end - start, start),
    record('4484', 0x07064b50, 0, end, 1),
    record('42222442', 0x06054b50, 0, 0, count, count, end - start, IN_EXTRA, 0),
  );
}
