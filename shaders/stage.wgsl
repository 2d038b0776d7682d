// One Runge-Kutta stage: the equations' terms and the update, for one cell. A banded kernel
// supplies the entry point and the spline derivatives.

struct Arguments {
  // 0 for a stage, and 1 to store only the rates of the evolved nodes.
  storesRates: f32,
  rate: f32,
  dither: f32,
  ofFirst: f32,
  ofSecond: f32,
  // 1 when the second register counts relative to the source, 0 when it is an increment itself.
  secondIsState: f32,
  ofResult: f32,
  accumulates: f32,
  feed: f32,
  keep: f32,
  ofIncrement: f32,
  ofRate: f32,
}

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read> first: array<vec4f>;
@group(0) @binding(3) var<storage, read> second: array<vec4f>;
@group(0) @binding(4) var<storage, read> derived: array<vec4f>;
@group(0) @binding(5) var<storage, read> tables: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> result: array<vec4f>;
@group(0) @binding(7) var<storage, read_write> accumulator: array<vec4f>;

// A stencil that reaches past an end reads something harmless: the product pass has those rows.
fn read_source(index: u32) -> vec4f { return source[min(index, STATES * STATE_CELLS - 1)]; }
fn read_derived(index: u32) -> vec4f { return derived[min(index, {{derivedCells}}u - 1)]; }

// Small terms are summed first and meet the state once, which rounds it once. Terms that the
// scheme never has are compiled out, since llvmpipe pays for a branch that it does not take.
fn update(index: u32, own: vec4f, rate: vec4f, isPoint: vec4<bool>, isEvolved: vec4<bool>) {
  let a = uniforms.arguments;
  var increment = a.rate * rate;
  if (a.ofFirst != 0) { increment += a.ofFirst * (first[index] - own); }
  if ({{usesSecond}} && a.ofSecond != 0) {
    increment += a.ofSecond * (second[index] - a.secondIsState * own);
  }
  if ({{usesResult}} && a.ofResult != 0) { increment += a.ofResult * (result[index] - own); }
  if ({{usesAccumulator}} && a.accumulates != 0) {
    var accumulated = vec4f();
    if (a.feed != 0 || a.keep != 0) { accumulated = accumulator[index]; }
    increment += a.feed * accumulated;
    accumulator[index] = a.keep * accumulated + a.ofIncrement * increment + a.ofRate * rate;
  }
  let isStage = a.storesRates == 0;
  let next = add_without_bias(f32(isStage) * own, increment, a.dither);
  result[index] = select(vec4f(), next, isPoint & (isEvolved | vec4(isStage)));
}

fn is_within(cell: vec3u, start: vec3u, size: vec3u) -> vec4<bool> {
  let across = all(cell.yz - start.yz < size.yz);
  return (4 * cell.x + vec4u(0, 1, 2, 3) - start.x < vec4u(size.x)) & vec4(across);
}

fn finish(cell: vec3u, {{parameters}}) {
  let index = cell_index(cell);
  let isPoint = (4 * cell.x + vec4u(0, 1, 2, 3) < vec4u(POINTS.x)) | vec4(POINTS.x % 4 == 0);
  {{equations}}
}
