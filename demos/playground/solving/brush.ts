/** The brush on a quantity that is not an array of its own: the modulus or the phase of a complex state. */
import type { Brush } from '../../../src/index.js';
import { partName, PARTS, splitPartName } from '../../../src/language/parts.js';
import type { Feeds, Solver } from './feeds.js';

/** Painting a modulus keeps the phase at the brush's centre, and painting a phase keeps the modulus there. */
export async function paint(
  solver: Solver,
  feeds: Feeds,
  quantity: string,
  brush: Brush,
): Promise<void> {
  const { part, name = '' } = splitPartName(quantity) ?? {};
  if (part !== 'abs' && part !== 'arg') return solver.paint(quantity, brush);
  const kept = await feeds.field(partName(part === 'abs' ? 'arg' : 'abs', name));
  const [present] = await kept.valuesAt([brush.at]);
  const [size, phase] = part === 'abs' ? [brush.value, present] : [present, brush.value];
  const values = [Math.cos(phase), Math.sin(phase)].map((own) => Math.max(size, 0) * own);
  for (const [k, own] of PARTS.entries())
    await solver.paint(partName(own, name), { ...brush, value: values[k] });
}
