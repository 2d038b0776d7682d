/** One solve, as `run`, `sweep` and `converge` ask for it, and what comes of it. */
import type { Checkpoint } from '../../api/checkpoint.js';
import type { SimulationOptions } from '../../api/options.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { Grid } from '../../io/write/grid.js';
import type { LoadedProblem } from '../load.js';
import type { Findings } from './summary.js';

export interface Job {
  readonly problem: LoadedProblem;
  readonly options: SimulationOptions;
  readonly probes?: readonly number[][];
  readonly outputs?: readonly string[];
  /** The fields and outputs to write, if not all. */
  readonly fields?: readonly string[];
  /** Files for the probes, integrals and scalar outputs against time. */
  readonly series?: readonly string[];
  /** The time between frames, and between the rows of a series. */
  readonly every?: number;
  /** Without `every`: the time between rows, if it is not to follow from the end. */
  readonly rowsEvery?: number;
  readonly checkpoint?: { readonly path: string; readonly seconds?: number };
  readonly resumed?: { readonly path: string; readonly checkpoint: Checkpoint };
  /** A steady solution is given on so many uniform points along each axis, not on its nodes. */
  readonly samples?: number;
  /** Unless this is false, the result is checked, and a grid that is not given is chosen. */
  readonly estimate?: boolean;
  /** Shown beside the progress bar. */
  readonly label?: string;
  readonly onWarning?: (warning: string) => void;
}

export interface Solved extends Findings {
  /** The nodes of the fields. */
  readonly grid: Grid;
  readonly title?: string;
  /** That of a time-dependent problem. */
  readonly system?: DiscreteSystem;
}
