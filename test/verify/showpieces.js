/** The showpieces on shapes and on the sphere show what theory says that they should. */
import { expect, test } from 'vitest';
import { readData } from '../../src/node/index.js';
import { galleryProblem, using } from '../support/solve.js';

test.each(['turing-fish', 'turing-sphere'])('%s grows waves that Turing allows', (id) => {
  const integrals = { area: '1', mass: 'u', square: 'u^2', slope: 'dot(grad(u), grad(u))' };
  const problem = galleryProblem(id, { diagnostics: integrals });
  const { A, B, radius } = Object.fromEntries(
    Object.entries(problem.parameters).map(([name, { value }]) => [name, value]),
  );
  return using(problem, { data: readData(problem) }, async (simulation) => {
    await simulation.advance();
    expect([...simulation.warnings, ...(await simulation.checkResolution())]).toEqual([]);
    const { area, mass, square, slope } = await simulation.diagnostics();
    const mean = mass.value / area.value;
    const variance = square.value / area.value - mean ** 2;
    // The two equations add up to B − u, and nothing leaves.
    expect(mean / B).toBeCloseTo(1, 2);
    expect(variance).toBeGreaterThan(1);
    // A wave grows where 8 k⁴ − (8 (A − 1) − B²) k² + B² is negative.
    const k2 = slope.value / area.value / variance / (radius ?? 1) ** 2;
    expect(8 * k2 ** 2 - (8 * (A - 1) - B ** 2) * k2 + B ** 2).toBeLessThan(0);
  });
});

test('the double slit is dark where its two paths differ by half a wave', () => {
  const problem = galleryProblem('double-slit');
  const [gap, omega] = ['gap', 'omega'].map((name) => problem.parameters[name].value);
  problem.outputs = { amplitude: 'sqrt(u^2 + (u_t/omega)^2)' };
  return using(problem, {}, async (simulation) => {
    await simulation.advance();
    const [x, mouth] = [1.2, 0.05];
    const heights = Array.from({ length: 46 }, (_, k) => k / 100);
    const amplitudes = [];
    for (const y of heights) amplitudes.push((await simulation.probe([x, y])).amplitude);
    const least = Math.min(...amplitudes);
    expect(least / amplitudes[0]).toBeLessThan(0.25);
    const y = heights[amplitudes.indexOf(least)];
    const [far, near] = [1, -1].map((side) => Math.hypot(x - mouth, y + (side * gap) / 2));
    expect(((far - near) * omega) / (2 * Math.PI)).toBeCloseTo(0.5, 1);
  });
});
