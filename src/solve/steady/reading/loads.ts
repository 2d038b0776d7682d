/** The key `loads`: Tomasiello's projection of a point load or a patch on the nodes. */
import { brief } from '../../../errors.js';
import type { Constants } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import { spread } from '../../../weights/spline-rows.js';
import { alongAxes } from '../../../linalg/rows.js';
import type { Span } from '../collocation/mesh.js';

/** The load's work on each node's cardinal function, over that function's integral. */
function projectAlong(span: Span, entry: Entry | undefined, constants: Constants): Float64Array {
  if (!entry) return span.nodes.map(() => 1);
  const places = entry.list().map((item) => constants.number(item));
  const [from, to] = places;
  const inside = places.every((x) => x >= span.from && x <= span.to);
  if (!inside || !(places.length === 1 || (places.length === 2 && from < to))) {
    entry.fail(
      `${entry.path} must be a point or [from, to], within [${brief(span.from)}, ${brief(span.to)}]`,
    );
  }
  const loaded = span.elements.flatMap((element) => {
    const { basis } = element;
    let work: Float64Array = new Float64Array(span.points);
    if (places.length === 2) {
      const [lower, upper] = [Math.max(from, element.from), Math.min(to, element.to)];
      if (lower < upper) work = basis.integration(element, lower, upper);
    } else if (from >= element.from && from <= element.to) {
      if (!span.periodic && (from === element.from || from === element.to)) {
        entry.fail('a point load at an end or a join belongs in the conditions there');
      }
      work = spread(basis.interpolation(element, from), span.points);
    }
    const integrals = basis.integration(element);
    return [...work.map((value, j) => value / integrals[j])];
  });
  return Float64Array.from(loaded);
}

/** The nodal values of one unit load. */
export function projectLoad(
  entry: Entry,
  spans: readonly Span[],
  constants: Constants,
): Float64Array {
  const byAxis = entry.keys(spans.map(({ name }) => name));
  const columns = spans.map((span) =>
    Array.from(projectAlong(span, byAxis[span.name], constants), (value) => {
      return { start: 0, weights: Float64Array.of(value) };
    }),
  );
  return alongAxes(columns, Float64Array.of(1), [1, 1, 1]);
}
