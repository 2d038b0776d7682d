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

export interface Scheme {
  readonly stages: readonly Stage[];
  /** The order on nonlinear problems. */
  readonly order: number;
}

export const EXPLICIT_SCHEMES = {
  // Spiteri and Ruuth (2002), four stages.
  'ssp-rk43': {
    order: 3,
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
    stages: [
      { earlier: [], rate: 1 / 4 },
      { earlier: [0], rate: 1 / 3 },
      { earlier: [0, 0], rate: 1 / 2 },
      { earlier: [0, 0, 0], rate: 1 },
    ],
  },
} satisfies Record<string, Scheme>;

export type ExplicitName = keyof typeof EXPLICIT_SCHEMES;
export type SchemeName = ExplicitName | 'rkc2';

export const SCHEME_NAMES = [...Object.keys(EXPLICIT_SCHEMES), 'rkc2'] as SchemeName[];
