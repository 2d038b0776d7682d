import { createHash } from 'node:crypto';
import { bytesOf } from '../io/files.js';

const digest = (data: string | Uint8Array): string =>
  createHash('sha256').update(data).digest('hex');

/** A short name for plain data, arrays included, that changes whenever the data do. */
export const fingerprint = (data: unknown): string =>
  digest(
    JSON.stringify(data, (_, value: unknown) =>
      ArrayBuffer.isView(value) ? digest(bytesOf(value)) : value,
    ),
  ).slice(0, 20);
