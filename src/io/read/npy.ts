/** Reads NumPy's `.npy`, versions 1 to 3. */
import { InputError } from '../../errors.js';
import type { DataArray } from '../../model/data.js';

type Read = (view: DataView, offset: number, isLittle: boolean) => number;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const normal = exponent === 31 ? NaN : 2 ** (exponent - 15) * (1 + fraction);
  return (bits >> 15 ? -1 : 1) * (exponent === 0 ? 2 ** -14 * fraction : normal);
}

const TYPES: Record<string, Read> = {
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f2: (view, at, isLittle) => halfFloat(view.getUint16(at, isLittle)),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

const MAX_HEADER = 65_536;

export function readNpy(bytes: Uint8Array, file: string): DataArray {
  const text = (from: number, to: number): string =>
    String.fromCharCode(...bytes.subarray(from, to));
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  if (bytes.length < 12 || text(0, 6) !== '\x93NUMPY') {
    refuse('this is not a .npy file; write one with numpy.save');
  }
  const headerStart = bytes[6] === 1 ? 10 : 12;
  const start =
    headerStart + bytes.subarray(8, headerStart).reduceRight((size, byte) => 256 * size + byte, 0);
  const header = text(headerStart, Math.min(start, MAX_HEADER));
  const [, order, type = ''] = /'descr': *'([<>|=])(\w+)'/.exec(header) ?? [];
  const [, extents] = /'shape': *\(([\dL, ]*)\)/.exec(header) ?? refuse('its header has no shape');
  if (!Object.hasOwn(TYPES, type)) refuse('the array should hold real numbers or booleans');
  // NumPy's last index is x. An axis of one value says nothing.
  const shape = (extents.match(/\d+/g) ?? []).map(Number).filter((count) => count !== 1);
  shape.reverse();
  const [size, count] = [Number(type[1]), shape.reduce((a, b) => a * b, 1)];
  if (!(start + size * count <= bytes.length)) refuse(`the file is cut short of ${count} values`);

  const isFortran = /'fortran_order': *True/.test(header);
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const transposed = (index: number): number =>
    shape.reduce((place, extent, axis) => {
      const along = index % extent;
      index = (index - along) / extent;
      return place + along * strides[axis];
    }, 0);
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, size * count);
  const values = new Float64Array(count).map((_, index) =>
    TYPES[type](view, size * (isFortran ? transposed(index) : index), order !== '>'),
  );
  return { shape, values };
}
