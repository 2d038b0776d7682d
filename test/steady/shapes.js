/** Problems on shapes whose solutions are known. */
const BOX = { x: [-1, 1], y: [-1, 1] };

export const DISC = { domain: BOX, shape: { rim: 'x^2 + y^2 < 1' } };
export const BALL = { domain: { ...BOX, z: [-1, 1] }, shape: { rim: 'x^2 + y^2 + z^2 < 1' } };
export const L_SHAPE = { domain: BOX, shape: { notch: 'x < 0 or y < 0' } };
export const QUARTER_RING = {
  domain: { x: [0, 1], y: [0, 1] },
  shape: { bore: 'x^2 + y^2 > 0.25', rim: 'x^2 + y^2 < 1' },
};

export const L_EIGENVALUES = [9.6397238, 15.1972519, 19.7392088];

export const FIXED = { boundary: { all: 'u = 0' } };
export const modes = (count) => ({
  equations: 'lap(u) + k u = 0',
  eigenvalue: { name: 'k', count },
});

/** Each eigenvalue's error over its estimate. */
export const coverage = ({ eigenvalues, estimate }, exact) =>
  exact.map((value, k) => Math.abs(eigenvalues[k].re - value) / estimate.eigenvalues[k]);
