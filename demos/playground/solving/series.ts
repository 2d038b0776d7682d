const MOST_POINTS = 1200;

/** Values against time, for a chart. It keeps the whole run, ever more thinly. */
export class Series {
  points: (readonly [time: number, value: number])[] = [];
  /** Said beside the latest value. */
  remark = '';
  private spacing = 0;

  /** `direction` is −1 for a run backward in time. */
  constructor(
    readonly name: string,
    private readonly direction = 1,
  ) {}

  add(time: number, value: number): void {
    const [before, last] = [this.points.at(-2), this.points.at(-1)];
    if (last && this.direction * (time - last[0]) < 0) [this.points, this.spacing] = [[], 0];
    else if (last?.[0] === time || (before && Math.abs(last![0] - before[0]) < this.spacing))
      this.points.pop();
    this.points.push([time, value]);
    if (this.points.length <= MOST_POINTS) return;
    this.points = this.points.filter((_, k) => k % 2 === 0);
    this.spacing = Math.abs(time - this.points[0][0]) / this.points.length;
  }
}
