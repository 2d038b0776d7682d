/** Round numbers for axes and colour bars. */

export type Range = readonly [number, number];

export interface Ticks {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** What the labels leave out, such as `×10⁻⁶` or `+ 1000`. */
  readonly note: string;
}

/** 1, 2 or 5 times a power of ten, which cuts `span` into about `count` parts. */
export function roundStep(span: number, count: number): number {
  const rough = span / Math.max(count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => rough / power < factor * 1.45) ?? 10);
}

const superscript = (power: number): string =>
  String(power).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻');

const QUARTER_TURNS = ['−π', '−π/2', '0', 'π/2', 'π'];

export function ticksOf(range: Range, count: number, isPhase = false): Ticks {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  if (isPhase && low <= -Math.PI && high >= Math.PI) {
    const ticks = QUARTER_TURNS.map((label, k) => ({ value: ((k - 2) * Math.PI) / 2, label }));
    return { ticks: ticks.filter((_, k) => count >= 4 || k % 2 === 0), note: '' };
  }
  const step = roundStep(high - low, count);
  if (!(step > 0 && Number.isFinite(step))) return { ticks: [], note: '' };
  const first = Math.ceil(low / step - 1e-6);
  const length = Math.min(Math.floor(high / step + 1e-6) - first + 1, 50);
  const values = Array.from({ length }, (_, k) => (first + k) * step);
  const offset = Math.abs(first) > 2000 ? Number(values[0].toPrecision(14)) : 0;
  const order = Math.floor(Math.log10(Math.max(Math.abs(low - offset), Math.abs(high - offset))));
  const power = order < -2 || order > 3 ? order : 0;
  const decimals = Math.max(0, power - Math.floor(Math.log10(step) + 1e-9));
  const ticks = values.map((value) => {
    const label = ((value - offset) / 10 ** power).toFixed(decimals);
    return { value, label: Number(label) === 0 ? '0' : label.replace('-', '−') };
  });
  const shift = offset ? `${offset < 0 ? '−' : '+'} ${Math.abs(offset)}` : '';
  return { ticks, note: `${power ? `×10${superscript(power)}` : ''} ${shift}`.trim() };
}
