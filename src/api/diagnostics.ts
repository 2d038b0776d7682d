/** The problem's named integrals, and how far they have drifted. */
import type { Backend, Integrator } from '../backend/backend.js';
import { type Integral, integrandSystem } from '../discrete/integrands.js';
import type { DiscreteSystem } from '../discrete/system.js';
import type { DiagnosticValue } from './types.js';

type Moment = Parameters<Integrator['integrate']>;

/** An integral below this share of that of its absolute value is zero but for rounding. */
const CANCELLED = 1e-4;

export class Diagnostics {
  private integrator?: Integrator;
  private initial: Integral[] = [];

  constructor(
    private readonly system: DiscreteSystem,
    private backend: Backend,
  ) {}

  /** Takes the values that drift is measured from. */
  async start(...moment: Moment): Promise<void> {
    const { system, backend } = this;
    if (system.problem.diagnostics.length === 0) return;
    this.integrator ??= await backend.integrator(integrandSystem(system));
    this.initial = await this.integrator.integrate(...moment);
  }

  async moveTo(backend: Backend): Promise<void> {
    this.dispose();
    this.backend = backend;
    this.integrator &&= await backend.integrator(integrandSystem(this.system));
  }

  async at(...moment: Moment): Promise<Record<string, DiagnosticValue>> {
    const now = (await this.integrator?.integrate(...moment)) ?? [];
    return Object.fromEntries(
      this.system.problem.diagnostics.map(({ name }, k) => {
        const { value: initial, absolute } = this.initial[k];
        const scale = Math.abs(initial) > CANCELLED * absolute ? Math.abs(initial) : absolute || 1;
        return [name, { value: now[k].value, initial, drift: (now[k].value - initial) / scale }];
      }),
    );
  }

  dispose(): void {
    this.integrator?.dispose();
  }
}
