/**
 * Explicit Runge-Kutta schemes as data, in increment form. With Y_0 = u, stage i makes
 *
 *     Y_i = u + Σ_j earlier[j − 1] (Y_j − u) + rate · dt · L(Y_{i−1}),
 *
 * so rounded constants cannot rescale u. The last stage is the new state.
 */
export interface Stage {
  readonly earlier: readonly number[];
  readonly rate: number;
}

export interface Accuracy {
  /** The order on nonlinear problems. */
  readonly order: number;
  /** A mode e^(λt) is off by about `errorConstant` × |λ dt|^order for each unit of |λt|. */
  readonly errorConstant: number;
  /** The error estimate is |λ dt|^q / q! for that mode, with q this order. */
  readonly estimateOrder: number;
  /** For an SSP scheme: it keeps the bounds that forward Euler keeps, at this multiple of Euler's step. */
  readonly ssp?: number;
}

export interface Scheme extends Accuracy {
  readonly stages: readonly Stage[];
  /** Weights on dt L(Y_0), dt L(Y_1), ... whose sum is the error estimate. */
  readonly estimate: readonly number[];
  /** Other weights of the same order, if those cancel when the stages fall on both sides of a switch. */
  readonly estimateAtSwitch?: readonly number[];
}

export const EXPLICIT_SCHEMES = {
  // Spiteri and Ruuth (2002), four stages.
  'ssp-rk43': {
    order: 3,
    ssp: 2,
    errorConstant: 1 / 12,
    estimateOrder: 3,
    estimate: [-1 / 3, -1 / 3, -1 / 3, 1],
    stages: [
      { earlier: [], rate: 1 / 2 },
      { earlier: [1], rate: 1 / 2 },
      { earlier: [0, 1 / 3], rate: 1 / 6 },
      { earlier: [0, 0, 1], rate: 1 / 2 },
    ],
  },
  // Spiteri and Ruuth (2002), five stages. Their last stage has terms in Y_3 and L(Y_3), which
  // together are a multiple of Y_4 − u; using that saves a register.
  'ssp-rk54': {
    order: 4,
    ssp: 1.508,
    errorConstant: 1 / 30,
    estimateOrder: 4,
    estimate: [
      -0.166421801153045, 0.71286666305437, -1.073503878862262, 0.310366808502101,
      0.216692208458836,
    ],
    stages: [
      { earlier: [], rate: 0.39175222657189 },
      { earlier: [0.555629506348765], rate: 0.368410593050371 },
      { earlier: [0, 0.379898148511597], rate: 0.251891774271694 },
      { earlier: [0, 0, 0.821920045606868], rate: 0.544974750228521 },
      {
        earlier: [
          0,
          0.517231671970585,
          0,
          0.386708617503269 + 0.06369246866629 / 0.544974750228521,
        ],
        rate: 0.226007483236906,
      },
    ],
  },
  rk4: {
    order: 4,
    errorConstant: 1 / 30,
    estimateOrder: 3,
    estimate: [2 / 3, -2 / 3, -2 / 3, 2 / 3],
    estimateAtSwitch: [1 / 6, -2 / 3, 1 / 3, 1 / 6],
    stages: [
      { earlier: [], rate: 1 / 2 },
      { earlier: [0], rate: 1 / 2 },
      { earlier: [0, 0], rate: 1 },
      { earlier: [1 / 3, 2 / 3, 1 / 3], rate: 1 / 6 },
    ],
  },
  // Pike and Roe (1985): fourth order on linear problems only.
  'pike-roe': {
    order: 2,
    errorConstant: 1 / 12,
    estimateOrder: 3,
    estimate: [1, -2, 0, 1],
    stages: [
      { earlier: [], rate: 1 / 4 },
      { earlier: [0], rate: 1 / 3 },
      { earlier: [0, 0], rate: 1 / 2 },
      { earlier: [0, 0, 0], rate: 1 },
    ],
  },
} satisfies Record<string, Scheme>;

export type ExplicitName = keyof typeof EXPLICIT_SCHEMES;
