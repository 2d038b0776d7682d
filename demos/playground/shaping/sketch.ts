/** A problem's shape as something to paint on, and the text that has the painting in it. */
import type { Line } from '../../../src/linalg/line-operator.js';
import { isAuto } from '../../../src/model/grid.js';
import { fieldOrder } from '../../../src/model/orders.js';
import { readEvolution } from '../../../src/model/read-evolution.js';
import { readModel } from '../../../src/model/read.js';
import { quantityName } from '../../../src/language/parts.js';
import type { Source } from '../../../src/model/source.js';
import { makeLine } from '../../../src/weights/nodes.js';
import { freshKey } from '../files/placing.js';
import { type Change, patchAll } from '../patch.js';
import { insideOf } from './inside.js';
import type { Mask } from './mask.js';

/** Along the longer side. */
const PIXELS = 384;
/** The fewest cells along it that a shape gets by default. */
const USUAL_CELLS = 64;
/** For a steady problem. A search would go on to grids that see the pixels' steps, and never converge. */
const STEADY_CELLS = PIXELS / 3;
/** In cells: half of the least width of a neck, with room for the blur of a mask. */
const LEAST_RADIUS = 1.6;

export interface Sketch {
  readonly mask: Mask;
  /** Where the faces that are written as formulas leave room. */
  readonly room: Uint8Array;
  /** In pixels: the grid loses what a disc of this radius does not fit in. */
  readonly leastRadius: number;
  /** The value for `grid.points`, if the present one does not suit a painting. */
  readonly points?: string;
  /** The face and the data that hold a painting already. */
  readonly painted?: { readonly face: string; readonly data: string };
  /** What a new face might hold. It is empty where `all` will cover it. */
  readonly conditions: string;
}

/** No slip for a flow, no flux in time, and otherwise the value 0. */
function usualConditions(source: Source, fields: readonly string[]): string[] {
  if (!source.root.get('time')) return fields.map((name) => `${name} = 0`);
  const model = readEvolution(source);
  return model.fields.flatMap((name) => {
    if (model.flow?.velocities.includes(name)) return `${name} = 0`;
    if (model.states.some(({ state, role }) => state.name === name && role === 'pressure'))
      return [];
    if (fieldOrder(model, name, 0) < 2) return [];
    return name === quantityName(name) ? `${name}_n = 0` : `${quantityName(name)} = 0`;
  });
}

/** `points` are those of the grid that it runs on. */
export function sketchOf(source: Source, points: readonly number[]): Sketch {
  const { root } = source;
  const reading = root.get('equations') && readModel(source);
  if (reading?.scope.axes.length !== 2 || reading.model.domain.length !== 2)
    throw new Error('A shape can be painted for equations on two axes, such as x and y.');
  const { model, scope } = reading;
  if (model.coordinates?.roles.some((role) => role === 'azimuth' || role === 'colatitude'))
    throw new Error('A shape needs straight axes, such as x and y or r and z.');
  const sides = model.domain.map(({ from, to }) => to - from);
  const longest = Math.max(...sides);
  const lines: Line[] = model.domain.map(({ from, to }, k) =>
    makeLine(from, to, Math.max(24, Math.round((PIXELS * sides[k]) / longest))),
  );
  const walls = model.outline?.walls ?? [];
  const dataOf = ({ entry }: (typeof walls)[number]): string | undefined => {
    const name = entry.kind === 'text' ? /^\s*(\S+?)\s*<\s*0?\.5\s*$/.exec(entry.text())?.[1] : '';
    return name && Object.hasOwn(source.arrays ?? {}, name) ? name : undefined;
  };
  const painted = walls.find(dataOf);
  const [width, height] = lines.map(({ nodes }) => nodes.length);
  const given = Math.max(...sides.map((side, k) => side / (points[k] - 1)));
  const isSteady = !root.get('time');
  // The few points that suit a steady problem's polynomial are too few for a shape.
  const suitsPolynomial = isSteady && !model.outline && given > (2 * longest) / USUAL_CELLS;
  const written = root.get('grid')?.get('points');
  const keepsPoints = written && !isAuto(written) && !suitsPolynomial;
  const cell = keepsPoints ? given : longest / USUAL_CELLS;
  const counts = sides.map((side) => Math.max(17, 1 + Math.round((STEADY_CELLS * side) / longest)));
  const suitable = root.get('grid')?.get('accuracy') ? 'auto' : `[${counts.join(', ')}]`;
  const hasAll = root.get('boundary')?.get('all');
  return {
    mask: { width, height, pixels: insideOf(model, painted ? [painted] : [], lines) },
    room: insideOf(
      model,
      walls.filter((wall) => wall !== painted),
      lines,
    ),
    leastRadius: (LEAST_RADIUS * cell * PIXELS) / longest,
    points: isSteady && !keepsPoints ? suitable : undefined,
    painted: painted && { face: painted.name, data: dataOf(painted)! },
    conditions: hasAll ? '' : [...new Set(usualConditions(source, scope.fields))].join(', '),
  };
}

/** `url` is a PNG, dark inside. */
export function withPainting(
  text: string,
  { root }: Source,
  { painted, points }: Sketch,
  url: string,
  conditions: string,
): string {
  const [face, data] = [
    painted?.face ?? freshKey(text, 'edge'),
    painted?.data ?? freshKey(text, 'picture'),
  ];
  const edits: [string[], string | false | undefined][] = [
    [['shape', face], !painted && `${data} < 0.5`],
    [['boundary', face], !painted && conditions.trim() && `[${conditions.trim()}]`],
    // A shape has differences of its own.
    [['grid', 'basis'], root.get('grid')?.get('basis') && 'cubic'],
    [['grid', 'points'], points],
    [['data', data], JSON.stringify(url)],
  ];
  return patchAll(
    text,
    edits.flatMap(([path, value]): Change[] => (value ? [[path, value]] : [])),
  );
}
