/** Incompressible flows, against exact solutions and published benchmarks. */
import { createWeights } from '../../src/weights/index.ts';
import { above, within } from '../support/criteria.js';
import { PAPERS } from '../support/papers.js';
import { galleryText, solve } from '../support/solve.js';
import { atEnd, inTurn, sum, through } from './tools.js';

const paper = PAPERS.flows;

/** The order of each named field's largest error, from one grid to the next of half the spacing. */
const order = (id, names, grids, least, slow) => ({
  id,
  paper,
  slow,
  async rows() {
    const [coarse, fine] = await inTurn(grids, async (points) => [
      (await solve(galleryText(id), { points, tolerance: 1e-8 })).errors,
    ]);
    return names.map((name) =>
      above(
        `order of ${name}, ${grids.join('² to ')}²`,
        Math.log2(coarse[name].max / fine[name].max),
        least,
      ),
    );
  },
});

const VORTEX = [0.5308, 0.5652];

/** The integral of u from the floor up to the vortex. */
async function streamFunction(simulation) {
  const weights = createWeights({ basis: 'polynomial', points: 25, interval: [0, VORTEX[1]] });
  const speeds = await inTurn(weights.nodes, async (y) => [
    (await simulation.probe([VORTEX[0], y])).u,
  ]);
  return sum(weights.integration().map((weight, k) => weight * speeds[k]));
}

const cavity = (id, note) => ({
  id,
  paper,
  note,
  slow: true,
  rows: () =>
    atEnd(galleryText(id), { on: 'llvmpipe' }, async (simulation) => {
      const [{ psi, omega }, { u }] = [
        await simulation.probe(VORTEX),
        await simulation.probe([0.5, 0.1717]),
      ];
      return [
        ['ψ at the vortex', psi ?? (await streamFunction(simulation)), -0.1189366],
        ['ω at the vortex', omega, -2.067753],
        ['u(0.5, 0.1717)', u, -0.38857],
      ].map(([quantity, ours, published]) => within(quantity, ours, published, 0.005, published));
    }),
});

const heated = (Ra, published, options, slow) => ({
  id: 'heated-cavity',
  paper,
  slow,
  note: slow && 'The figure at Ra = 1e6 is that of Le Quéré (1991).',
  rows: () =>
    atEnd(galleryText('heated-cavity'), { parameters: { Ra }, ...options }, async (simulation) => [
      within(
        `Nusselt number, Ra = ${Ra.toExponential().replace('+', '')}, ${simulation.info.axes[0].nodes.length}²`,
        (await simulation.diagnostics()).Nusselt.value,
        published,
        0.005,
        published,
      ),
    ]),
});

/** Of the amplitude, once the faster modes have died. */
async function growthRate(Ra) {
  const energy = async (simulation) => [(await simulation.diagnostics()).energy.value];
  const [early, late] = await through(
    galleryText('convection-onset'),
    { parameters: { Ra } },
    [[0.3], [0.5]],
    energy,
  );
  return Math.log(late / early) / 0.4;
}

export const cases = [
  order('taylor-green', ['u', 'v', 'p'], [16, 32], 3.8),
  order('taylor-green-walls', ['omega', 'psi'], [17, 33], 3.8),
  order('kovasznay', ['u', 'v'], [33, 65], 3.5, true),
  cavity(
    'lid-cavity',
    'The two cavities run in float32, on llvmpipe. Here ψ is the integral of u.',
  ),
  cavity('lid-cavity-vorticity'),
  heated(1e5, 4.52, { points: 19, end: 50 }),
  heated(1e6, 8.825, {}, true),
  {
    id: 'convection-onset',
    paper,
    async rows() {
      const [slower, faster] = [await growthRate(1690), await growthRate(1725)];
      return [
        above('rate of decay, Ra = 1690', -slower, 0),
        above('rate of growth, Ra = 1725', faster, 0),
        within(
          'Ra at which the rate is 0',
          1690 + (35 * slower) / (slower - faster),
          1707.76,
          0.001,
          1707.76,
        ),
      ];
    },
  },
];
