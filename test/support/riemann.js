/** Exact solutions of Riemann problems, as functions of x/t. */

function bisect(f, low, high) {
  for (let k = 0; k < 200; k++) {
    const middle = (low + high) / 2;
    [low, high] = f(middle) > 0 ? [low, middle] : [middle, high];
  }
  return low;
}

/** Stoker's dam break: water at rest, deeper on the left. Gives [depth, velocity]. */
export function damBreak(left, right, g) {
  const outer = Math.sqrt(g * left);
  const behind = (h) => 2 * (outer - Math.sqrt(g * h));
  const jump = (h) => (h - right) * Math.sqrt((g * (h + right)) / (2 * h * right));
  const depth = bisect((h) => jump(h) - behind(h), right, left);
  const velocity = behind(depth);
  return (s) => {
    if (s < -outer) return [left, 0];
    if (s < velocity - Math.sqrt(g * depth))
      return [(2 * outer - s) ** 2 / (9 * g), (2 * (outer + s)) / 3];
    return s < (depth * velocity) / (depth - right) ? [depth, velocity] : [right, 0];
  };
}

/** A shock tube: a rarefaction to the left and a shock to the right. States are [density, velocity, pressure]. */
export function shockTube(left, right, gamma = 1.4) {
  const [[dl, ul, pl], [dr, ur, pr]] = [left, right];
  const [sound, mu] = [Math.sqrt((gamma * pl) / dl), (gamma - 1) / (gamma + 1)];
  const soundAt = (p) => sound * (p / pl) ** ((gamma - 1) / (2 * gamma));
  const behind = (p) => ul + (2 * (sound - soundAt(p))) / (gamma - 1);
  const ahead = (p) => ur + (p - pr) * Math.sqrt(2 / ((gamma + 1) * dr * (p + mu * pr)));
  const p = bisect((trial) => ahead(trial) - behind(trial), pr, pl);
  const [u, shocked] = [behind(p), (dr * (p + mu * pr)) / (mu * p + pr)];
  return (s) => {
    if (s < ul - sound) return left;
    if (s > (shocked * u - dr * ur) / (shocked - dr)) return right;
    if (s > u) return [shocked, u, p];
    const c = Math.max(soundAt(p), mu * (ul - s) + (1 - mu) * sound);
    const density = dl * (c / sound) ** (2 / (gamma - 1));
    return [density, ul + (2 * (sound - c)) / (gamma - 1), pl * (density / dl) ** gamma];
  };
}
