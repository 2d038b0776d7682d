/** The past of a 1-D field as a field of x and t, for a space-time diagram. */
import { coordinateAt, type FieldAxis, indexAt, type Term } from './axis.js';
import { Field, floatTexture, LOOKUP_SIZE, type Summary } from './field.js';

const ROWS = 512;
/** Records are at least this share of the window apart, so the rows always cover it. */
const CLOSEST = 1 / (ROWS - 8);

/** Rows are used in a ring, which is a periodic axis to the sampler. */
const timeAxis = (from: number, span: number): FieldAxis => ({
  name: 't',
  from,
  to: from + span,
  periodic: true,
  nodes: Array.from({ length: ROWS }, (_, row) => from + (span * row) / ROWS),
});

export class History extends Field {
  private readonly write: (row: number) => void;
  private readonly rowAtStep = new Float32Array(LOOKUP_SIZE).fill(-1);
  private readonly span: number;
  private readonly direction: number;
  /** Their times are t times the direction, and so rise. */
  private records: { time: number; summary: Summary }[] = [];
  private firstRow = 0;

  /**
   * It keeps the last `span` of time, on the device if `source` is there. The span is negative for
   * a run backward in time.
   */
  constructor(
    private readonly source: Field,
    span: number,
  ) {
    const [own, imaginary] = [source.store.stack(ROWS), source.imaginary?.stack(ROWS)];
    const axes = [source.axes[0], timeAxis(Math.min(0, span), Math.abs(span))];
    super(source.name, axes, own.store, 2, undefined, imaginary?.store);
    [this.span, this.direction] = [Math.abs(span), Math.sign(span)];
    this.write = (row) => {
      own.record(row);
      imaginary?.record(row);
    };
    this.lookups[1] = floatTexture(this.rowAtStep, [LOOKUP_SIZE]);
  }

  /** Adds the source as it is now. A time that the run has passed starts afresh. */
  async record(t: number): Promise<void> {
    const time = this.direction * t;
    if (time < (this.records.at(-1)?.time ?? time)) this.records = [];
    const { records, span } = this;
    const [before, last] = [records.at(-2), records.at(-1)];
    if (last?.time === time || (before && last!.time - before.time < CLOSEST * span)) records.pop();
    if (records.length === ROWS) {
      records.shift();
      this.firstRow = (this.firstRow + 1) % ROWS;
    }
    this.write((this.firstRow + records.length) % ROWS);
    records.push({ time, summary: await this.source.summary() });

    const oldest = Math.max(records[0].time, time - span);
    const axis = timeAxis(this.direction > 0 ? oldest : 0 - (oldest + span), span);
    this.axes = [this.axes[0], axis];
    const rowAt = this.rowFinder();
    for (let k = 0; k < LOOKUP_SIZE; k++) {
      this.rowAtStep[k] = rowAt(coordinateAt(axis, k / (LOOKUP_SIZE - 1)));
    }
    this.lookups[1]!.needsUpdate = true;
  }

  /** The fractional row of a time, or −1 for the future. */
  private rowFinder(): (time: number) => number {
    const nodes = this.records.map(({ time }) => time);
    const axis = { name: 't', from: nodes[0], to: nodes.at(-1)!, nodes };
    return (t) => {
      const time = this.direction * t;
      return time <= axis.to + 1e-9 * this.span ? this.firstRow + indexAt(axis, time, 2) : -1;
    };
  }

  protected override termsAlong(axis: number, x: number): Term[] {
    if (axis === 0) return super.termsAlong(axis, x);
    const row = this.rowFinder()(x);
    if (row < 0) return [{ node: 0, weight: NaN }];
    const share = row % 1;
    return [1 - share, share].map((weight, k) => ({ node: (Math.floor(row) + k) % ROWS, weight }));
  }

  override async summary(): Promise<Summary> {
    const shown = this.records.filter(({ time }) => time >= this.records.at(-1)!.time - this.span);
    const all = (key: keyof Summary): number[] => shown.map(({ summary }) => summary[key]);
    const rms = Math.hypot(...all('rms')) / Math.sqrt(shown.length);
    return { min: Math.min(...all('min')), max: Math.max(...all('max')), rms };
  }
}
