/** The mean and the variance of samples, entry by entry, with their standard errors. */

/** An array of real numbers, or the two parts of an array of complex ones. */
export type Sample = readonly ArrayLike<number>[];

export interface Moments {
  /** For each part. */
  readonly mean: Float64Array[];
  /** Unbiased. Of complex numbers it is that of both parts together. It and the errors are NaN for one sample. */
  readonly variance: Float64Array;
  /** Of the mean. */
  readonly error: Float64Array;
  /** From the fourth moment, so it does not take the samples for normal. */
  readonly varianceError: Float64Array;
}

/** It takes two passes, so that a large mean costs no digits, and holds only one sample at a time. */
export function momentsOf(count: number, sampleAt: (index: number) => Sample): Moments {
  const first = sampleAt(0).map((part) => Float64Array.from(part));
  const size = first[0].length;
  // Sums of differences from the first sample leave no variance at all where the samples agree.
  const mean = first.map(() => new Float64Array(size));
  for (let index = 1; index < count; index++) {
    sampleAt(index).forEach((values, part) => {
      for (let k = 0; k < size; k++) mean[part][k] += values[k] - first[part][k];
    });
  }
  mean.forEach((sums, part) => sums.set(sums.map((sum, k) => first[part][k] + sum / count)));

  const [second, fourth] = [new Float64Array(size), new Float64Array(size)];
  for (let index = 0; index < count; index++) {
    const sample = sampleAt(index);
    for (let k = 0; k < size; k++) {
      let square = 0;
      for (let part = 0; part < sample.length; part++)
        square += (sample[part][k] - mean[part][k]) ** 2;
      second[k] += square;
      fourth[k] += square * square;
    }
  }
  const variance = second.map((sum) => sum / (count - 1));
  const share = (count - 3) / (count - 1);
  return {
    mean,
    variance,
    error: variance.map((own) => Math.sqrt(own / count)),
    varianceError: variance.map((own, k) =>
      Math.sqrt(Math.max(0, fourth[k] / count - share * own * own) / count),
    ),
  };
}
