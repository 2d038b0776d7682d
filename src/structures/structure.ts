/** What the readers of beams and plates share. */
import { brief } from '../errors.js';
import { type Expr, Uses } from '../language/expression.js';
import type { Scope } from '../language/resolve.js';
import { quote } from '../language/suggest.js';
import { Constants } from '../model/constants.js';
import { fromObject } from '../model/document.js';
import { Entry } from '../model/entry.js';
import { readExact } from '../model/formulas.js';
import { readExpression, readScope } from '../model/scope.js';
import type { Source } from '../model/source.js';
import type { Model } from '../solve/steady/solver.js';
import type { Grid } from '../solve/steady/reading/grid.js';
import {
  exactFunctions,
  HEADING_KEYS,
  readCount,
  readHeading,
  refuseTimeOverrides,
} from '../solve/steady/reading/heading.js';

export type Analysis = Model['outline']['analysis'];

/** Which of the deflection and the slope a support holds at zero. */
export interface Fixity {
  readonly deflection: boolean;
  readonly slope: boolean;
}

const SUPPORTS = {
  clamped: { deflection: true, slope: true },
  simple: { deflection: true, slope: false },
  pinned: { deflection: true, slope: false },
  free: { deflection: false, slope: false },
  guided: { deflection: false, slope: true },
} satisfies Record<string, Fixity>;
const WORDS = Object.keys(SUPPORTS) as (keyof typeof SUPPORTS)[];

export const FREE: Fixity = SUPPORTS.free;

const byLetter = (letter: string): Fixity | undefined =>
  SUPPORTS[WORDS.find((word) => word[0] === letter.toLowerCase())!];

export const readSupport = (entry: Entry): Fixity =>
  byLetter(entry.text('a support').trim()) ?? SUPPORTS[entry.choice('support', WORDS)];

/** Letters, as in CFSF, or a list of words. */
export function readSupports(entry: Entry, count: number): Fixity[] {
  const letters = entry.kind === 'text' ? [...entry.text().replace(/[\s-]/g, '')] : [];
  const supports = entry.kind === 'text' ? letters.map(byLetter) : entry.list().map(readSupport);
  if (supports.length === count && supports.every(Boolean)) return supports as Fixity[];
  return entry.fail(
    `${entry.path} should be ${count} of the letters C (clamped), S (simple), F (free) and ` +
      `G (guided)${entry.kind === 'text' ? `, but is ${quote(entry.text())}` : ', or of those words'}`,
  );
}

/** A list of mappings; one mapping counts as a list of one. */
export const records = (entry: Entry | undefined): readonly Entry[] =>
  entry?.kind === 'mapping' ? [entry] : (entry?.list() ?? []);

/** The shortest gradient length, as a fraction of the span, whose layers float64 can hold. */
const LEAST_GRADIENT_LENGTH = 1e-6;

export class Structure {
  readonly keys: Partial<Record<(typeof HEADING_KEYS)[number] | 'grid' | 'exact', Entry>>;
  /** The value of the key `beam` or `plate`. */
  readonly body: Entry;
  readonly constants: Constants;
  readonly warnings = new Set<string>();

  constructor(
    { root, overrides }: Source,
    private readonly kind: 'beam' | 'plate',
    private readonly axes: readonly string[],
  ) {
    root.get('time')?.fail(`a ${kind} is steady; for its motion in time, write out its equations`);
    const keys = root.keys([...HEADING_KEYS, 'grid', 'exact', kind]);
    refuseTimeOverrides(overrides);
    [this.keys, this.body] = [keys, keys[kind]!];
    this.constants = new Constants(keys.parameters, axes, overrides.parameters);
    this.constants.admitDefinitions(keys.define);
  }

  /** The key `domain` that a structure of these sizes would have. */
  domain(sizes: readonly number[]): Entry {
    const intervals = Object.fromEntries(this.axes.map((name, k) => [name, [0, sizes[k]]]));
    return new Entry(fromObject(intervals).content, 'domain', this.body.place);
  }

  scope({ axes }: Grid, fields: readonly string[] = []): Scope {
    const { constants, warnings, keys } = this;
    return readScope({
      axes,
      constants,
      fields,
      definitions: keys.define,
      hasTime: false,
      warnings,
    });
  }

  formula(entry: Entry, scope: Scope): Expr {
    const formula = readExpression(entry, scope);
    return formula.uses & Uses.random ? entry.fail(`a ${this.kind} cannot use random()`) : formula;
  }

  nonNegative(entry: Entry | undefined, fallback = 0): number {
    const value = entry ? this.constants.number(entry) : fallback;
    return value >= 0 ? value : entry!.fail(`${entry!.path} must not be negative`);
  }

  /** A coordinate from 0 to `size`. */
  place(entry: Entry, size: number): number {
    const x = this.constants.number(entry);
    const inside = Math.min(Math.max(x, 0), size);
    if (Math.abs(x - inside) <= 1e-12 * size) return inside;
    return entry.fail(`${entry.path} must lie on the ${this.kind}, from 0 to ${brief(size)}`);
  }

  /** 0 stands for the classical theory. */
  gradientLength(entry: Entry | undefined, span: number): number {
    const length = this.nonNegative(entry);
    if (length === 0 || length >= LEAST_GRADIENT_LENGTH * span) return length;
    return entry!.fail(
      `${entry!.path} must be 0, or at least ${LEAST_GRADIENT_LENGTH} of the span`,
    );
  }

  analysis(keys: { modes?: Entry; buckling?: Entry }): { analysis: Analysis; count: number } {
    const asked = keys.modes ?? keys.buckling;
    if (!asked) return { analysis: 'static', count: 0 };
    if (keys.modes) keys.buckling?.fail('give "modes" or "buckling", not both');
    return {
      analysis: keys.modes ? 'vibration' : 'buckling',
      count: readCount(asked, this.constants),
    };
  }

  /** Says so if loads would be ignored, or if there is nothing to compute. */
  checkLoads(loaded: boolean, isStatic: boolean): void {
    if (loaded && !isStatic)
      this.warnings.add('Transverse loads have no effect on modes or buckling.');
    if (!loaded && isStatic) {
      this.body.fail(`nothing to compute: give the ${this.kind} a load, "modes" or "buckling"`);
    }
  }

  /** The parts of a model that do not depend on the method. */
  describe(
    grid: Grid,
    outputs: readonly string[],
    analysis: Analysis,
  ): Pick<Model, 'outline' | 'fixed' | 'primary' | 'exact'> {
    const { keys, constants, kind: structure } = this;
    const exact = readExact(keys.exact, { ...this.scope(grid), fields: outputs });
    const { domain, points, fixed } = grid;
    const warnings = [...this.warnings];
    return {
      outline: { ...readHeading(keys, constants), structure, analysis, domain, points, warnings },
      fixed,
      primary: ['deflection'],
      exact: exactFunctions(exact, constants),
    };
  }
}
