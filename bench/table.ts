export interface Row {
  readonly measure: string;
  readonly result: string;
  readonly target?: string;
  readonly met?: boolean;
  /** The figures behind the result. */
  readonly detail: string;
  /** The result as a share of its ceiling, which a page draws as a bar. */
  readonly share?: number;
}

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

export function duration(seconds: number): string {
  if (seconds < 1e-6) return `${figure(seconds * 1e9)} ns`;
  if (seconds < 1e-3) return `${figure(seconds * 1e6)} µs`;
  return seconds < 1 ? `${figure(seconds * 1e3)} ms` : `${figure(seconds)} s`;
}

export const times = (ratio: number): string => `${figure(ratio)}×`;

export const lead = (ratio: number): string =>
  ratio >= 1 ? `${times(ratio)} faster` : `${times(1 / ratio)} slower`;

export const atLeast = (measure: string, ratio: number, bound: number, detail: string): Row => ({
  measure,
  result: `${times(ratio)} faster`,
  target: `≥ ${bound}×`,
  met: ratio >= bound,
  detail,
});

export const atMost = (measure: string, ratio: number, bound: number, detail: string): Row => ({
  measure,
  result: times(ratio),
  target: `≤ ${bound}×`,
  met: ratio <= bound,
  detail,
});

export const verdict = ({ target, met }: Row): string =>
  target ? `${target}: ${met ? 'met' : 'MISSED'}` : '';
