/** Brief events in sources and boundary data. A long step would pass one between its stages. */
import { evaluator, lookUp, type ParameterValues } from '../../language/evaluate.js';
import { type Expr, isUniform, nodesOf, Uses } from '../../language/expression.js';
import type { Timing } from '../../model/timing.js';
import { spanOf } from './span.js';

/** How far steps of this size may go from `from` towards `to` without striding over an event. */
export type PulseFinder = (from: number, to: number, step: number) => number;

/** For each span of the problem's time. */
const SAMPLES = 16384;
/** A signal that varies by less than this share of its size is a constant and its rounding. */
const FLAT = 1e-9;

/** At each sample, the samples over which its curvature would take a signal across its range. */
function widthsOf(signal: readonly number[]): number[] {
  const finite = signal.filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const range = high - low > FLAT * Math.max(-low, high) ? high - low : Infinity;
  return signal.map((value, k) => {
    const bend = Math.abs(signal[k - 1] - 2 * value + signal[k + 1]);
    return bend > 0 && bend < Infinity ? Math.sqrt(range / bend) : Infinity;
  });
}

export function pulseFinder(
  roots: readonly Expr[],
  timing: Timing,
  parameters: () => ParameterValues,
): PulseFinder {
  const signals = nodesOf(roots, isUniform).filter(
    (node) => node.kind === 'apply' && isUniform(node) && node.uses & Uses.time,
  );
  if (signals.length === 0) return (_, to) => to;
  const evaluateSignals = evaluator(signals);
  const gap = spanOf(timing) / SAMPLES;
  const timeOf = (sample: number): number => timing.start + sample * gap;
  let known: { first: number; values: ParameterValues; widths: Float64Array } | undefined;

  /** A run may go on past its end, so spans are sampled as it reaches them. */
  const widthAt = (sample: number): number => {
    const [first, values] = [sample - (sample % SAMPLES), parameters()];
    if (known?.first !== first || known.values !== values) {
      const rows = Array.from({ length: SAMPLES + 2 }, (_, k) =>
        evaluateSignals(lookUp({ parameters: values, time: timeOf(first + k) })),
      );
      const widths = new Float64Array(rows.length).fill(Infinity);
      for (const index of signals.keys()) {
        const own = widthsOf(rows.map((row) => row[index]));
        own.forEach((width, k) => (widths[k] = Math.min(widths[k], width)));
      }
      known = { first, values, widths };
    }
    return gap * known.widths[sample - first + 1];
  };

  return (from, to, step) => {
    const next = Math.floor((from - timing.start) / gap);
    let stop = to;
    for (let sample = next; sample < next + SAMPLES && timeOf(sample) < stop; sample++) {
      const width = widthAt(sample);
      if (step > 2 * width) stop = Math.min(stop, Math.max(timeOf(sample), from + width));
    }
    return stop;
  };
}
