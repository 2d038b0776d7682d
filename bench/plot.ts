import type { WorkPoint } from './accuracy.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 400, 70, 20, 40, 50];
const COLOURS = ['#0b6e99', '#c2491d'];

/** Whole decades that hold the values, and where a value falls between two pixel positions. */
function logScale(
  values: number[],
  from: number,
  to: number,
): { decades: number[]; at(value: number): number } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.ceil(Math.log10(Math.max(...values)));
  return {
    decades: Array.from({ length: high - low + 1 }, (_, k) => low + k),
    at: (value) => Math.round(from + ((to - from) * (Math.log10(value) - low)) / (high - low)),
  };
}

/** Error against time as SVG, each point labelled with its grid. */
export function workPrecisionPlot(points: readonly WorkPoint[]): string {
  const x = logScale(
    points.map(({ seconds }) => seconds),
    LEFT,
    WIDTH - RIGHT,
  );
  const y = logScale(
    points.map(({ error }) => error),
    HEIGHT - BOTTOM,
    TOP,
  );
  const text = (left: number, top: number, words: string, more = ''): string =>
    `<text x="${left}" y="${top}" ${more}>${words}</text>`;
  const middle = 'text-anchor="middle"';
  const curves = [...new Set(points.map(({ method }) => method))].flatMap((method, k) => {
    const own = points
      .filter((point) => point.method === method)
      .sort((a, b) => a.points - b.points);
    const colour = `fill="${COLOURS[k]}"`;
    const path = own.map(({ seconds, error }) => `${x.at(seconds)},${y.at(error)}`).join(' ');
    return [
      `<polyline points="${path}" fill="none" stroke="${COLOURS[k]}" stroke-width="2"/>`,
      ...own.flatMap(({ seconds, error, points: size }) => [
        `<circle cx="${x.at(seconds)}" cy="${y.at(error)}" r="4" ${colour}/>`,
        text(x.at(seconds) + 7, y.at(error) - 4, `${size}²`, colour),
      ]),
      text(
        WIDTH - RIGHT - 8,
        TOP + 18 * (k + 1),
        method,
        `${colour} text-anchor="end" font-weight="bold"`,
      ),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...x.decades.flatMap((decade) => [
      `<path d="M${x.at(10 ** decade)} ${TOP}V${HEIGHT - BOTTOM}" stroke="#ddd"/>`,
      text(x.at(10 ** decade), HEIGHT - BOTTOM + 18, String(Number(`1e${decade}`)), middle),
    ]),
    ...y.decades.flatMap((decade) => [
      `<path d="M${LEFT} ${y.at(10 ** decade)}H${WIDTH - RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, y.at(10 ** decade) + 4, `1e${decade}`, 'text-anchor="end"'),
    ]),
    text(
      WIDTH / 2,
      24,
      'Coupled Burgers front: largest error at t = 1',
      `${middle} font-size="15"`,
    ),
    text(WIDTH / 2, HEIGHT - 10, 'seconds of stepping', middle),
    ...curves,
    '</svg>\n',
  ].join('\n');
}
