/** The final fields of a member of an ensemble, as bytes: the length of a JSON header, that header, and the arrays. */
import { bytesOf } from '../../io/files.js';
import { type Dataset, inPrecision } from '../../io/write/writer.js';
import type { Fields } from '../../solve/steady/result.js';

export interface MemberFields {
  readonly dataset: Dataset;
  readonly fields: Fields;
}

const HEADER_START = 4;

export function encodeFields({ dataset, fields }: MemberFields): Uint8Array[] {
  const { axes, depth } = dataset;
  const header = Buffer.from(
    JSON.stringify({
      ...dataset,
      axes: axes.map(({ name, nodes, to }) => ({ name, count: nodes.length, to })),
      depth: Boolean(depth),
      names: Object.keys(fields),
    }),
  );
  const arrays = [
    ...axes.map(({ nodes }) => nodes),
    ...(depth ? [depth] : []),
    ...Object.values(fields).map((values) => inPrecision(values, dataset)),
  ];
  return [bytesOf(Uint32Array.of(header.length)), header, ...arrays.map(bytesOf)];
}

interface Header extends Omit<Dataset, 'axes' | 'depth'> {
  readonly axes: readonly { name: string; count: number; to?: number }[];
  readonly depth: boolean;
  readonly names: readonly string[];
}

/** Nothing if the bytes are not whole. */
export function decodeFields(bytes: Buffer): MemberFields | undefined {
  try {
    let position = HEADER_START + bytes.readUInt32LE();
    const { names, ...header }: Header = JSON.parse(bytes.toString('utf8', HEADER_START, position));
    const take = (count: number, precision = 'f64'): Float64Array => {
      const values = new (precision === 'f32' ? Float32Array : Float64Array)(count);
      bytes.copy(bytesOf(values), 0, position, (position += values.byteLength));
      return values instanceof Float64Array ? values : new Float64Array(values);
    };
    const axes = header.axes.map(({ count, ...axis }) => ({ ...axis, nodes: take(count) }));
    const size = header.axes.reduce((product, { count }) => product * count, 1);
    const dataset = { ...header, axes, depth: header.depth ? take(size) : undefined };
    const fields = Object.fromEntries(names.map((name) => [name, take(size, header.precision)]));
    return position === bytes.length ? { dataset, fields } : undefined;
  } catch {
    return undefined;
  }
}
