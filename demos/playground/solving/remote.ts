/** The page's end of the worker. */
import {
  InputError,
  NumericalError,
  type Simulation,
  type SimulationInfo,
} from '../../../src/index.js';
import type { Calls, Snapshot } from './worker.js';

type Failure = Omit<InputError & Pick<NumericalError, 'field' | 'time'>, 'name'> & {
  name?: string;
};

function errorFrom({ name, message, reason, place, field, time }: Failure): Error {
  if (name === 'InputError') return new InputError(reason, place);
  return name === 'NumericalError' ? new NumericalError(message, field, time) : new Error(message);
}

export class Remote {
  snapshot?: Snapshot;
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private nextId = 0;
  private ending?: Error;

  constructor() {
    this.worker.onerror = ({ message }) =>
      this.close(`The solver stopped: ${message ?? 'it did not load'}`);
    this.worker.onmessage = ({ data: { id, result, failure, snapshot } }) => {
      this.snapshot = snapshot;
      if (failure) this.waiting.get(id)?.reject(errorFrom(failure));
      else this.waiting.get(id)?.resolve(result);
      this.waiting.delete(id);
    };
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...operands: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.waiting.set(this.nextId, { resolve, reject });
      this.worker.postMessage({ id: this.nextId++, name, operands });
    });
  }

  /** Ends the worker, even in the middle of a solve. */
  close(why = 'The solver was closed'): void {
    this.ending ??= new Error(why);
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(this.ending);
    this.waiting.clear();
  }
}

type Forwarded =
  | 'advance'
  | 'step'
  | 'reset'
  | 'paint'
  | 'probe'
  | 'values'
  | 'errors'
  | 'diagnostics'
  | 'checkResolution'
  | 'read';

export type RemoteSimulation = Pick<Simulation, Forwarded | keyof Snapshot | 'info' | 'dispose'> & {
  setParameter(name: string, value: number): Promise<void>;
  readError(field: string): Promise<Float64Array>;
};

/** A simulation in the worker, with the face of one on the page. */
export const remoteSimulation = (remote: Remote, info: SimulationInfo): RemoteSimulation => ({
  info,
  get time() {
    return remote.snapshot!.time;
  },
  get status() {
    return remote.snapshot!.status;
  },
  get parameters() {
    return remote.snapshot!.parameters;
  },
  get warnings() {
    return remote.snapshot!.warnings;
  },
  advance: (time) => remote.call('advance', time),
  step: (count) => remote.call('step', count),
  reset: () => remote.call('reset'),
  setParameter: (name, value) => remote.call('setParameter', name, value),
  paint: (state, brush) => remote.call('paint', state, brush),
  probe: ((at: readonly number[]) => remote.call('probe', at)) as Simulation['probe'],
  values: () => remote.call('values'),
  errors: () => remote.call('errors'),
  diagnostics: () => remote.call('diagnostics'),
  checkResolution: () => remote.call('checkResolution'),
  read: (state) => remote.call('read', state),
  readError: (field) => remote.call('readError', field),
  dispose: () => remote.close(),
});
