/** Files that the page hands to the user: a picture, a video and a table of values. */
import { nodeAt } from '../../../src/io/write/grid.js';
import { besideCoordinates } from '../../../src/io/write/writer.js';
import type { FieldView } from '../../../src/view/index.js';
import { element } from '../dom.js';
import type { Table } from '../solving/subject.js';

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const groundOf = (view: FieldView): string => getComputedStyle(view.element).backgroundColor;

export function pictureOf(view: FieldView): Promise<Blob> {
  view.quality = 1;
  const canvas = view.snapshot(groundOf(view));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The view is empty.')))),
  );
}

/** One row for each node of the domain, with x running fastest. */
export function csvOf({ axes, depth, columns }: Table): Blob {
  const [along, own] = [axes, columns].map((list) => list.map(({ name }) => name));
  // A name starts with a letter, so no spreadsheet takes it for a formula.
  const names = [...along, ...besideCoordinates(own, along)].map((name) =>
    /[",\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name,
  );
  const rows = Array.from(columns[0].values, (_, point) => {
    if (depth && depth[point] < 0) return '';
    const at = nodeAt(axes, point);
    return `${[...at, ...columns.map(({ values }) => values[point])].join()}\n`;
  });
  return new Blob([`${names.join()}\n`, ...rows], { type: 'text/csv' });
}

const VIDEO_TYPES = ['video/webm;codecs=vp8', 'video/webm', 'video/mp4'];

export class Recording {
  private readonly canvas: HTMLCanvasElement;
  private readonly recorder: MediaRecorder;
  private readonly parts: Blob[] = [];

  constructor(view: FieldView) {
    const mimeType = VIDEO_TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
    if (!mimeType) throw new Error('This browser cannot record video.');
    this.canvas = view.snapshot(groundOf(view));
    const options = { mimeType, videoBitsPerSecond: 8e6 };
    this.recorder = new MediaRecorder(this.canvas.captureStream(30), options);
    this.recorder.ondataavailable = ({ data }) => this.parts.push(data);
    this.recorder.start();
  }

  addFrame(view: FieldView): void {
    view.snapshot(groundOf(view), this.canvas);
  }

  finish(): Promise<Blob> {
    const { recorder, parts } = this;
    const [type] = recorder.mimeType.split(';');
    return new Promise((resolve) => {
      recorder.onstop = () => resolve(new Blob(parts, { type }));
      recorder.stop();
      for (const track of recorder.stream.getTracks()) track.stop();
    });
  }
}
