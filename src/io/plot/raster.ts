/** SVG to PNG. The font comes from a package, so a plot looks the same on every machine. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

export const FONT = 'DejaVu Sans';
/** The signature and the IHDR chunk, which must come first. */
const PNG_START = 33;

const packaged = (name: string): Buffer =>
  readFileSync(createRequire(import.meta.url).resolve(name));

let font: Promise<Buffer> | undefined;

function textChunk(keyword: string, text: string): Buffer {
  const chunk = Buffer.from(`sizeiTXt${keyword}\0\0\0\0\0${text}csum`);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** `about` is stored as the image's comment. */
export async function rasterise(svg: string, about: string): Promise<Buffer> {
  font ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm')).then(() =>
    packaged('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  );
  const fontBuffers = [await font];
  const renderer = new Resvg(svg, { font: { fontBuffers, defaultFontFamily: FONT } });
  const image = renderer.render();
  const png = image.asPng();
  // WebAssembly's memory is not collected.
  image.free();
  renderer.free();
  return Buffer.concat([
    png.subarray(0, PNG_START),
    textChunk('Comment', about),
    png.subarray(PNG_START),
  ]);
}
