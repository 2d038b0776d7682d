/** Axes, grids and colour bars of flat plots, on a 2-D canvas. */
import { colourAt, type ColourMap } from './colours.js';
import { type Range, ticksOf } from './ticks.js';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Scale {
  readonly name: string;
  readonly range: Range;
  readonly isPhase?: boolean;
}

export const shareOf = ([from, to]: Range, value: number): number => (value - from) / (to - from);

/** A canvas that is drawn on in CSS pixels, in the colour and font that it inherits. */
export class Paper {
  readonly canvas = document.createElement('canvas');
  readonly context: CanvasRenderingContext2D;
  private family = 'sans-serif';
  private width = 0;

  constructor(settings?: CanvasRenderingContext2DSettings) {
    this.context = this.canvas.getContext('2d', settings)!;
  }

  /** `ratio` is the dots in a CSS pixel. */
  begin(width: number, height: number, ratio = devicePixelRatio, ink?: string): void {
    const { canvas, context } = this;
    const size = [width, height].map((length) => Math.max(1, Math.round(length * ratio)));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const { color, fontFamily } = getComputedStyle(canvas);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, width + 1, height + 1);
    context.fillStyle = context.strokeStyle = ink ?? color;
    [this.family, this.width] = [fontFamily, width];
  }

  line(points: readonly (readonly number[])[], opacity: number, width = 1): void {
    const { context } = this;
    [context.globalAlpha, context.lineWidth] = [opacity, width];
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.stroke();
  }

  private fontOf(isName: boolean): string {
    return `${isName ? '600 13px' : '11px'} ${this.family}`;
  }

  widthOf(text: string, isName = false): number {
    this.context.font = this.fontOf(isName);
    return this.context.measureText(text).width;
  }

  text(
    text: string,
    x: number,
    y: number,
    align: CanvasTextAlign,
    isName = false,
    opacity = isName ? 0.95 : 0.72,
  ): void {
    const { context } = this;
    context.font = this.fontOf(isName);
    Object.assign(context, { globalAlpha: opacity, textAlign: align });
    context.textBaseline = 'middle';
    // A long number is narrowed to fit, since without its sign or last digit it reads as another.
    const room = align === 'left' ? this.width - x : align === 'right' ? x : undefined;
    context.fillText(text, x, y, room && room - 1);
  }

  /** Without `labelled`, only the grid is drawn: a lower panel carries the numbers. */
  horizontalAxis(box: Box, { name, range }: Scale, grid: boolean, labelled = true): void {
    const { ticks, note } = ticksOf(range, Math.max(2, box.width / 85));
    const bottom = box.top + box.height;
    for (const { value, label } of ticks) {
      const x = Math.round(box.left + box.width * shareOf(range, value) - 0.5) + 0.5;
      if (grid) this.upright(x, box.top, bottom, 0.09);
      this.upright(x, bottom, bottom + 4, 0.45);
      if (labelled) this.text(label, x, bottom + 13, 'center');
    }
    this.level(bottom + 0.5, box.left, box.left + box.width, 0.35);
    if (labelled && name)
      this.text(`${name} ${note}`.trim(), box.left + box.width / 2, bottom + 28, 'center', true);
  }

  verticalAxis(box: Box, { name, range, isPhase }: Scale, grid: boolean): void {
    const { ticks, note } = ticksOf(range, Math.max(2.5, box.height / 60), isPhase);
    for (const { value, label } of ticks) {
      const y = Math.round(box.top + box.height * (1 - shareOf(range, value)) - 0.5) + 0.5;
      if (grid) this.level(y, box.left, box.left + box.width, value === 0 ? 0.35 : 0.09);
      this.level(y, box.left - 4, box.left, 0.45);
      this.text(label, box.left - 7, y, 'right');
    }
    this.upright(box.left - 0.5, box.top, box.top + box.height, 0.35);
    this.text(`${name} ${note}`.trim(), box.left - 12, box.top - 14, 'left', name !== '');
  }

  colourBar(box: Box, { name, range, isPhase }: Scale, colours: ColourMap): void {
    const { context } = this;
    const gradient = context.createLinearGradient(0, box.top + box.height, 0, box.top);
    for (let k = 0; k <= 32; k++) gradient.addColorStop(k / 32, colourAt(colours, k / 32));
    context.save();
    [context.fillStyle, context.globalAlpha] = [gradient, 1];
    context.fillRect(box.left, box.top, box.width, box.height);
    context.restore();
    const { ticks, note } = ticksOf(range, Math.max(3, box.height / 60), isPhase);
    const right = box.left + box.width;
    for (const { value, label } of ticks) {
      const y = box.top + box.height * (1 - shareOf(range, value));
      this.level(y, right, right + 3, 0.45);
      this.text(label, right + 6, y, 'left');
    }
    const isShort = name.length < 4;
    this.text(
      name,
      isShort ? box.left + box.width / 2 : right + 40,
      box.top - 14,
      isShort ? 'center' : 'right',
      true,
    );
    this.text(note, right + 40, box.top + box.height + 28, 'right');
  }

  private upright(x: number, from: number, to: number, opacity: number): void {
    this.line(
      [from, to].map((y) => [x, y]),
      opacity,
    );
  }

  private level(y: number, from: number, to: number, opacity: number): void {
    this.line(
      [from, to].map((x) => [x, y]),
      opacity,
    );
  }
}
