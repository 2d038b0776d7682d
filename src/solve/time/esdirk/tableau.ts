/** The implicit part of ARK4(3)6L[2]SA, by Kennedy and Carpenter (2003). It is L-stable, and its last stage is the result. */

export const DIAGONAL = 1 / 4;

/** Each stage's weights on the rates of the stages up to itself. The first stage is the step's start. */
export const ROWS: readonly (readonly number[])[] = [
  [0],
  [1 / 4, DIAGONAL],
  [8611 / 62500, -1743 / 31250, DIAGONAL],
  [5012029 / 34652500, -654441 / 2922500, 174375 / 388108, DIAGONAL],
  [
    15267082809 / 155376265600,
    -71443401 / 120774400,
    730878875 / 902184768,
    2285395 / 8070912,
    DIAGONAL,
  ],
  [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211, DIAGONAL],
];

const EMBEDDED = [
  4586570599 / 29645900160,
  0,
  178811875 / 945068544,
  814220225 / 1159782912,
  -3700637 / 11593932,
  61727 / 225920,
];

const dot = (row: readonly number[], values: readonly number[]): number =>
  row.reduce((total, weight, k) => total + weight * values[k], 0);
const integrated = (values: readonly number[]): number[] => ROWS.map((row) => dot(row, values));

export const TIMES = integrated(ROWS.map(() => 1));

const GAPS = EMBEDDED.map((weight, k) => ROWS[5][k] - weight);

/** Weights on the rates whose sum is z⁴/24 on a mode, as the control of the step expects. */
export const ESTIMATE = GAPS.map((gap) => gap / (24 * dot(GAPS, integrated(integrated(TIMES)))));

/** Each stage's first guess, as weights on the earlier rates: the parabola through the three stages nearest in time. */
export const GUESSES = TIMES.map((time, stage) => {
  const near = [...Array(stage).keys()]
    .sort((a, b) => Math.abs(TIMES[a] - time) - Math.abs(TIMES[b] - time))
    .slice(0, 3);
  const shares = near.map((j) =>
    near.reduce(
      (share, k) => (k === j ? share : (share * (time - TIMES[k])) / (TIMES[j] - TIMES[k])),
      1,
    ),
  );
  return Array.from({ length: stage }, (_, k) =>
    dot(
      shares,
      near.map((j) => ROWS[j][k] ?? 0),
    ),
  );
});
