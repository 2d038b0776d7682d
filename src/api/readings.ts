/** What can be read of a simulation at one moment: its arrays, its values at a point, and its errors. */
import { differentiatedFields, resolutionWarnings } from '../analysis/cautions.js';
import { type ErrorNorms, errorNorms, probeAt } from '../analysis/observe.js';
import { type Backend, readStates } from '../backend/backend.js';
import { levelled, nodeShares } from '../discrete/constraints.js';
import { pickLines } from '../discrete/grid.js';
import { sample, type Sampler } from '../discrete/sample.js';
import { type DiscreteSystem, stateSampler } from '../discrete/system.js';
import { brief, InputError } from '../errors.js';
import type { Environment } from '../language/evaluate.js';
import { type Expr, subtract } from '../language/expression.js';
import { complexAmong } from '../language/parts.js';
import { unknown } from '../language/suggest.js';
import { normalName } from '../language/tokens.js';
import type { Complex } from '../linalg/complex.js';
import { oriented } from '../model/timing.js';
import { polarPart, sizesOf, withComplexValues } from './complex.js';
import type { SimulationInfo } from './types.js';

export class Readings {
  constructor(
    private readonly system: DiscreteSystem,
    private readonly info: SimulationInfo,
    private readonly backend: Backend,
    private readonly register: number,
    private readonly environment: Environment & { readonly time: number },
  ) {}

  stateIndex(written: string): number {
    const [name, { states, outputs }] = [normalName(written), this.info];
    if (complexAmong([...states, ...outputs]).includes(name))
      throw new InputError(
        `${name} is complex, so name a part of it, such as re(${name}) or im(${name})`,
      );
    if (!states.includes(name)) throw new InputError(unknown('field', written, states));
    return states.indexOf(name);
  }

  private exactOf(name: string): Expr {
    const formula = this.system.problem.exact.get(normalName(name));
    if (!formula) throw new InputError(`the problem gives no exact solution for ${name}`);
    return formula;
  }

  /** A state, or its error, as an expression for a kernel. */
  expressionOf(name: string, isError: boolean): Expr {
    const polar = polarPart(normalName(name), this.info.states);
    if (polar)
      return polar.of(
        this.expressionOf(polar.parts[0], isError),
        this.expressionOf(polar.parts[1], isError),
      );
    const { term } = this.system.states[this.stateIndex(name)];
    return isError ? subtract(term, this.exactOf(name)) : term;
  }

  /** The host works an output out in float64 from the states. */
  private async whole(name: string, lines?: readonly number[]): Promise<Float64Array> {
    const { system, info, backend, register } = this;
    const polar = polarPart(normalName(name), [...info.states, ...info.outputs]);
    if (polar) {
      const [re, im] = [
        await this.whole(polar.parts[0], lines),
        await this.whole(polar.parts[1], lines),
      ];
      return re.map((own, node) => polar.at(own, im[node]));
    }
    const output = system.problem.outputs.find((other) => other.name === normalName(name));
    if (!output) return backend.read(register, this.stateIndex(name), lines);
    return pickLines((await this.sampler()).values(output.value), system.shape, lines);
  }

  private async sampler(): Promise<Sampler> {
    const { system, backend, register, environment } = this;
    return stateSampler(system, await readStates(system, backend, register), environment);
  }

  /** Expressions from `asOutput`, at the nodes. */
  async evaluate(expressions: readonly Expr[]): Promise<Float64Array[]> {
    const sampler = await this.sampler();
    return expressions
      .map((own) => sampler.values(own))
      .map((values) => this.system.region?.masked(values) ?? values.slice());
  }

  /** At the nodes, or on the listed lines along x. With a shape it is NaN outside, and there are no `lines`. */
  async array(name: string, lines?: readonly number[]): Promise<Float64Array> {
    const values = await this.whole(name, lines);
    return this.system.region?.masked(values) ?? values;
  }

  async probe<Value>(at: readonly number[]): Promise<Record<string, Value>> {
    const { problem, region } = this.system;
    const { lines, valueFrom } = probeAt(problem.axes, at, this.environment.parameters, region);
    const values = await byName([...this.info.fields, ...this.info.outputs], async (name) => {
      const [low, high] = problem.bounds.get(name)?.range ?? [-Infinity, Infinity];
      return Math.max(low, Math.min(valueFrom(await this.array(name, lines)), high));
    });
    return withComplexValues(values);
  }

  async values(): Promise<Record<string, number | Complex>> {
    return withComplexValues(
      await byName(this.info.scalars ?? [], async (name) => (await this.whole(name))[0]),
    );
  }

  async errors(): Promise<Record<string, ErrorNorms>> {
    const { system, environment } = this;
    const { axes, seed, timing, entries, coordinates } = system.problem;
    const inside = system.region?.inside;
    const within = (values: Float64Array): Float64Array =>
      inside ? values.filter((_, node) => inside[node]) : values;
    const differences = await byName(this.info.exactFields, async (name) => {
      const exact = sample(this.exactOf(name), axes, environment, seed);
      if (!within(exact).every(Number.isFinite)) {
        throw new InputError(
          `the exact solution for ${name} is not finite at t = ${brief(oriented(timing, environment.time))}`,
          entries.exact.place(),
        );
      }
      const level = levelled(system, this.stateIndex(name), exact);
      return within((await this.array(name)).map((value, node) => value - level[node]));
    });
    const shares = coordinates && !inside ? nodeShares(system, 1) : undefined;
    return Object.fromEntries(
      Object.entries(sizesOf(differences)).map(([name, sizes]) => [
        name,
        errorNorms(sizes, shares),
      ]),
    );
  }

  async checkResolution(): Promise<string[]> {
    const { system } = this;
    // Noise has ripples on every grid.
    if (system.problem.noise) return [];
    const warnings = await byName(differentiatedFields(system), async (name) =>
      resolutionWarnings(name, await this.array(name), system),
    );
    return Object.values(warnings).flat();
  }
}

async function byName<Value>(
  names: readonly string[],
  value: (name: string) => Promise<Value>,
): Promise<Record<string, Value>> {
  const entries: [string, Value][] = [];
  for (const name of names) entries.push([name, await value(name)]);
  return Object.fromEntries(entries);
}
