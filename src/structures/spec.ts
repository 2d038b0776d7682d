/** Beams and plates as typed objects: the same structure as a problem file. */
import type { Formula, ProblemSpec } from '../model/spec.js';
import type { EquationsSpec } from '../model/steady-spec.js';

/** Each may vary with x. */
export interface BeamProperties {
  readonly EI?: Formula;
  /** Per unit length, as are the next three. */
  readonly mass?: Formula;
  readonly 'rotary-inertia'?: Formula;
  readonly foundation?: Formula;
  readonly load?: Formula;
  /** Timoshenko's shear stiffness, with its correction factor. */
  readonly GA?: Formula;
  readonly compression?: Formula;
}

export type Support = 'clamped' | 'simple' | 'pinned' | 'free' | 'guided';

/** What stands at one point of a beam, an end included. */
export interface StationSpec {
  readonly at: Formula;
  readonly support?: Support;
  readonly hinge?: boolean;
  readonly force?: Formula;
  readonly moment?: Formula;
  readonly spring?: Formula;
  readonly 'rotational-spring'?: Formula;
  readonly mass?: Formula;
  readonly 'rotary-inertia'?: Formula;
}

interface Analysis {
  /** How many natural frequencies. With neither this nor `buckling`, the analysis is static. */
  readonly modes?: Formula;
  /** How many buckling loads. */
  readonly buckling?: Formula;
  readonly 'gradient-length'?: Formula;
}

type Common = Pick<
  ProblemSpec,
  'title' | 'description' | 'source' | 'parameters' | 'define' | 'exact'
>;

export interface BeamSpec extends Common {
  readonly beam: BeamProperties &
    Analysis & {
      readonly theory?: 'euler-bernoulli' | 'timoshenko' | 'strain-gradient';
      readonly length?: Formula;
      /** Two of the letters C, S, F and G, or two words. */
      readonly ends: string | readonly Support[];
      readonly segments?: readonly (BeamProperties & { from?: Formula; to?: Formula })[];
      readonly stations?: readonly StationSpec[];
    };
  readonly grid?: Omit<NonNullable<EquationsSpec['grid']>, 'replace' | 'form'>;
}

export interface PlateSpec extends Common {
  readonly plate: Analysis & {
    readonly theory?: 'kirchhoff' | 'strain-gradient';
    readonly size?: readonly Formula[];
    /** In place of `size`: a disc's radius, or a ring's inner and outer. The axes are then r and theta. */
    readonly radius?: Formula | readonly Formula[];
    /** In the order x = 0, y = 0, x = a, y = b; or from the inner rim to the outer. */
    readonly edges: string | readonly Support[];
    readonly D?: Formula;
    readonly poisson?: Formula;
    /** Per unit area, as are the next two. */
    readonly mass?: Formula;
    readonly foundation?: Formula;
    /** May vary with x and y. */
    readonly load?: Formula;
    readonly forces?: readonly { readonly at: readonly Formula[]; readonly force: Formula }[];
    /** Of a round plate, one value for all directions. */
    readonly compression?: Formula | Readonly<Partial<Record<'x' | 'y' | 'xy', Formula>>>;
  };
  readonly grid?: Pick<NonNullable<ProblemSpec['grid']>, 'points' | 'accuracy'>;
}

export type SteadySpec = EquationsSpec | BeamSpec | PlateSpec;
