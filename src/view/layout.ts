/** Where the plots and the colour bar stand in a view. */
import type { Box } from './paper.js';
import type { FieldPlot } from './plot.js';

export interface Layout {
  /** What three.js draws into. */
  readonly canvas: Box;
  /** One for each plot. */
  readonly panels: readonly Box[];
  readonly bar?: Box;
}

const [LEFT, TOP, BOTTOM, RIGHT] = [46, 28, 40, 18];
const BAR = { gap: 12, width: 10, labels: 42 };
const PANEL_GAP = 34;

const box = (left: number, top: number, width: number, height: number): Box => ({
  left: Math.round(left),
  top: Math.round(top),
  width: Math.max(2, Math.round(width)),
  height: Math.max(2, Math.round(height)),
});

export function layOut(plots: readonly FieldPlot[], width: number, height: number): Layout {
  const [{ kind, isFlat, cube, placement }] = plots;
  const barRoom = BAR.gap + BAR.width + BAR.labels;
  if (!isFlat) {
    const canvas = box(0, 0, width - barRoom + BAR.gap, height);
    return { canvas, panels: [canvas], bar: box(canvas.width, height / 4, BAR.width, height / 2) };
  }
  const hasBar = kind === 'map';
  const room = box(LEFT, TOP, width - LEFT - (hasBar ? barRoom : RIGHT), height - TOP - BOTTOM);
  if (kind === 'curve') {
    const pitch = (room.height + PANEL_GAP) / plots.length;
    const panels = plots.map((_, k) => box(LEFT, TOP + k * pitch, room.width, pitch - PANEL_GAP));
    return { canvas: room, panels };
  }
  const fit = Math.min(room.width / cube.scale.x, room.height / cube.scale.y);
  const [w, h] = placement.isToScale
    ? [fit * cube.scale.x, fit * cube.scale.y]
    : [room.width, room.height];
  const canvas = box(LEFT + (room.width - w) / 2, TOP + (room.height - h) / 2, w, h);
  const tall = Math.max(h, Math.min(room.height, 140));
  const bar = box(canvas.left + w + BAR.gap, TOP + (room.height - tall) / 2, BAR.width, tall);
  return { canvas, panels: [canvas], bar: hasBar ? bar : undefined };
}
