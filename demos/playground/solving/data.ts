/** The images and arrays under `data`. A page has no files beside the problem, so they stand in its text. */
import { InputError } from '../../../src/errors.js';
import { dataUrl, fileOf, inlineExtension, inlineFile } from '../../../src/io/read/inline.js';
import { readNpy } from '../../../src/io/read/npy.js';
import { brightnessOf, checkPng, type Pixels, readShading } from '../../../src/io/read/pixels.js';
import type { DataArray, DataArrays } from '../../../src/model/data.js';
import { fromYaml } from '../../../src/model/document.js';
import type { Entry } from '../../../src/model/entry.js';
import { patch } from '../patch.js';
import { MOST_BYTES } from '../sharing/link.js';

/** A short link can hold a huge blank image, which would freeze the page. */
const MOST_PIXELS = 2 ** 22;

async function decode(bytes: Uint8Array<ArrayBuffer>, file: string): Promise<Pixels> {
  checkPng(bytes, file, MOST_PIXELS);
  const options = { colorSpaceConversion: 'none' } as const;
  const image = await createImageBitmap(new Blob([bytes]), options).catch(() => {
    throw new InputError('the image is damaged', { file });
  });
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  })!;
  context.drawImage(image, 0, 0);
  image.close();
  return { width, height, data: context.getImageData(0, 0, width, height).data, full: 255 };
}

export async function loadInlineData(root: Entry): Promise<DataArrays> {
  const arrays: [string, DataArray][] = [];
  for (const { key, value } of root.get('data')?.members() ?? []) {
    const [name, file] = [key.text(), fileOf(key.text(), value)];
    const { extension, bytes } =
      inlineFile(file) ??
      file.fail('the playground has no files: drop a .png or .npy on the page, or use the command');
    const shading = readShading(value);
    try {
      const array =
        extension === '.npy'
          ? readNpy(bytes, name)
          : brightnessOf(await decode(bytes, name), name, shading);
      arrays.push([name, array]);
    } catch (error) {
      if (error instanceof InputError) file.fail(error.reason);
      throw error;
    }
  }
  return Object.fromEntries(arrays);
}

/** The text with a file in the place that names it, or else in that of the first of its kind. */
export async function withData(text: string, dropped: File): Promise<string> {
  const [{ name, size }, extension] = [dropped, inlineExtension(dropped.name)!];
  if (size > MOST_BYTES / 2) throw new Error(`${name} is larger than ${MOST_BYTES / 2000} kB.`);
  const places = (fromYaml(text).get('data')?.members() ?? []).map(({ key, value }) => ({
    key: key.text(),
    file: fileOf(key.text(), value).text(),
  }));
  const place =
    places.find(({ file }) => file.split(/[\\/]/).at(-1) === name) ??
    places.find(({ file }) => inlineExtension(file) === extension);
  if (!place)
    throw new Error(`The problem has no place for ${name}. Name it under the key "data".`);
  const url = dataUrl(extension, new Uint8Array(await dropped.arrayBuffer()));
  return patch(text, ['data', place.key, 'file'], `'${url}'`);
}
