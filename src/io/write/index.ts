/** The output formats, chosen by a file's extension. */
import { InputError } from '../../errors.js';
import { checkWritable, extensionOf } from '../files.js';
import { PICTURE_EXTENSIONS } from '../plot/figure.js';
import { inParts, inPartsAndModulus } from './complex.js';
import { csv } from './csv.js';
import { spaceOf } from './grid.js';
import { npz } from './npz.js';
import { pictures } from './pictures.js';
import { isEvenlySpaced, pvd, vti, vtk, vtr, vts, vtu } from './vtk.js';
import type { Dataset, Format, Writer } from './writer.js';

const FORMATS: Record<string, Format> = {
  '.npz': npz,
  '.csv': inParts(csv),
  ...Object.fromEntries(
    Object.entries({ vtr, vti, vts, vtu, vtk, pvd }).map(([name, format]) => [
      `.${name}`,
      inPartsAndModulus(format),
    ]),
  ),
  ...Object.fromEntries(PICTURE_EXTENSIONS.map((extension) => [extension, pictures])),
};

export const isPicture = (path: string): boolean => PICTURE_EXTENSIONS.includes(extensionOf(path));

/** Refuses a path that is of none of the formats, or cannot be written. */
export function checkOutput(path: string, extensions = Object.keys(FORMATS)): void {
  if (!extensions.includes(extensionOf(path))) {
    throw new InputError(`the name should end in one of: ${extensions.join(', ')}`, { file: path });
  }
  checkWritable(path);
}

export function openWriter(path: string, dataset: Dataset): Writer {
  const extension = extensionOf(path);
  if (['.vti', '.vtr'].includes(extension) && spaceOf(dataset).isCurved) {
    const reason = `${extension} holds only straight grids; for ${dataset.coordinates} coordinates use .vts`;
    throw new InputError(reason, { file: path });
  }
  if (extension === '.vti' && !dataset.axes.every(({ nodes }) => isEvenlySpaced(nodes))) {
    throw new InputError('.vti needs evenly spaced nodes; use .vtr', { file: path });
  }
  return FORMATS[extension](path, dataset);
}
