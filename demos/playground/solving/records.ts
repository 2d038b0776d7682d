/** The charts of a run against time: its integrals, and the values at a probe. */
import { brief, InputError } from '../../../src/errors.js';
import { partName, quantityName } from '../../../src/language/parts.js';
import { type Complex, modulus } from '../../../src/linalg/complex.js';
import type { Timing } from '../../../src/model/timing.js';
import type { Settings } from '../settings.js';
import type { Solver } from './feeds.js';
import { Series } from './series.js';

/** The numbers of a probe that are charted. A phase would be a chart of jumps. */
const chartedOf = (name: string, value: number | Complex): [name: string, value: number][] =>
  typeof value === 'number'
    ? [[name, value]]
    : [
        [partName('abs', name), modulus(value)],
        [partName('re', name), value.re],
        [partName('im', name), value.im],
      ];

export class Records {
  private readonly integrals: Series[];
  private probe = { at: '', series: new Map<string, Series>() };

  constructor(
    integrals: readonly string[],
    private readonly direction: Timing['direction'],
    private readonly settings: Settings,
  ) {
    this.integrals = integrals.map((name) => new Series(name, direction));
  }

  get charts(): Series[] {
    return [...this.probe.series.values(), ...this.integrals];
  }

  get hasProbeMoved(): boolean {
    return this.settings.probe.join() !== this.probe.at;
  }

  async add(solver: Solver): Promise<void> {
    const integrals = this.integrals.length > 0 ? await solver.diagnostics() : {};
    for (const series of this.integrals) series.addIntegral(solver.time, integrals[series.name]);
    await this.addProbe(solver);
  }

  private async addProbe(solver: Solver): Promise<void> {
    const [{ settings }, { axes, depth, scalars }] = [this, solver.info];
    const at = settings.probe;
    if (this.hasProbeMoved) this.probe = { at: at.join(), series: new Map() };
    if (at.length === 0) return;
    const { series } = this.probe;
    const values = await solver.probe<number | Complex>(at).catch((error: unknown) => {
      if (!(error instanceof InputError && depth)) throw error;
      // The point is outside the shape, which may have moved.
      settings.probe = [];
      return {};
    });
    const charted = Object.entries<number | Complex>(values).flatMap(([name, value]) =>
      scalars?.map(quantityName).includes(name) ? [] : chartedOf(name, value),
    );
    const place = axes.map((axis, k) => `${axis.name} = ${brief(at[k], 3)}`).join(', ');
    for (const [name, value] of charted) {
      if (!series.has(name)) series.set(name, new Series(`${name} at ${place}`, this.direction));
      series.get(name)!.add(solver.time, value);
    }
  }
}
