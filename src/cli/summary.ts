/** The result of `dqgpu run`: the object that `--json` prints, and the same for people. */
import { brief } from '../errors.js';
import type { ErrorNorms } from '../simulation/observe.js';

export interface Summary {
  readonly backend: 'gpu' | 'cpu';
  readonly backendReason?: string;
  readonly adapter?: string;
  readonly precision: 'f32' | 'f64';
  readonly kernel: string;
  readonly tuning?: string;
  readonly scheme?: string;
  readonly points: number[];
  readonly t: number;
  readonly steps: number;
  readonly evaluations: number;
  readonly seconds: { readonly setup: number; readonly stepping: number };
  readonly errors?: Record<string, ErrorNorms>;
  readonly probes?: { readonly at: number[]; readonly values: Record<string, number> }[];
  readonly warnings: string[];
}

export function formatSummary(summary: Summary, written: readonly string[]): string {
  const { backend, backendReason, adapter, precision, kernel, scheme, seconds } = summary;
  const where = adapter
    ? `WebGPU on ${adapter}`
    : `CPU${backendReason ? ` (${backendReason})` : ''}`;
  const rows = [
    [backend, `${where}, ${precision}, ${kernel} kernel`],
    ['grid', `${summary.points.join(' × ')} points`],
    [
      'time',
      `t = ${summary.t} after ${summary.steps} steps${scheme ? ` of ${scheme}` : ''}, ${summary.evaluations} evaluations`,
    ],
    ['took', `${seconds.setup.toFixed(2)} s to set up, ${seconds.stepping.toFixed(2)} s stepping`],
    ...Object.entries(summary.errors ?? {}).map(([name, { max, rms }]) => [
      'error',
      `${name}: max ${max.toExponential(3)}, rms ${rms.toExponential(3)}`,
    ]),
    ...(summary.probes ?? []).map(({ at, values }) => {
      const digits = precision === 'f32' ? 7 : 12;
      const parts = Object.entries(values).map(
        ([name, value]) => `${name} = ${brief(value, digits)}`,
      );
      return ['probe', `(${at.join(', ')}): ${parts.join(', ')}`];
    }),
    ...written.map((path) => ['wrote', path]),
  ];
  return rows.map(([label, text]) => `${label.padEnd(6)} ${text}`).join('\n');
}
