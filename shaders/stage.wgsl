// One Runge-Kutta stage: the equations' terms and the update. The walk of a kernel family visits the
// cells, and supplies the spline derivatives.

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
  // 1 to store the accumulator, and 2 to report its largest size instead.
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
@group(0) @binding(8) var<storage, read_write> report: array<atomic<u32>>;

const WORKGROUP_SIZE = {{workgroupSize}}u;

var<workgroup> shared_cells: array<vec4f, {{sharedCells}}>;

// A stencil that reaches past an end reads something harmless: those rows come from a table.
fn read_source(index: u32) -> vec4f { return source[min(index, STATES * STATE_CELLS - 1)]; }
fn read_derived(index: u32) -> vec4f { return derived[min(index, {{derivedCells}}u - 1)]; }

// The given slope on a cell's lines along an axis, as `line_number` in boundary.wgsl places them.
fn slope_at(offset: u32, axis: u32, cell: vec3u) -> vec4f {
  let line = cell.z * CELLS.y + cell.y;
  if (axis == 0) { return vec4f(read_derived(offset + line / 4)[line % 4]); }
  return read_derived(offset + select(cell.y, cell.z, axis == 1) * CELLS.x + cell.x);
}

// Small terms are summed first and meet the state once, which rounds it once. Terms that the
// scheme never has are compiled out, since llvmpipe pays for a branch that it does not take.
// It gives the accumulator's new value.
fn update(index: u32, own: vec4f, rate: vec4f, isPoint: vec4<bool>, isEvolved: vec4<bool>) -> vec4f {
  let a = uniforms.arguments;
  var increment = a.rate * rate;
  if (a.ofFirst != 0) { increment += a.ofFirst * (first[index] - own); }
  if ({{usesSecond}} && a.ofSecond != 0) {
    increment += a.ofSecond * (second[index] - a.secondIsState * own);
  }
  if ({{usesResult}} && a.ofResult != 0) { increment += a.ofResult * (result[index] - own); }
  var accumulated = vec4f();
  if ({{usesAccumulator}} && a.accumulates != 0) {
    if (a.feed != 0 || a.keep != 0) { accumulated = accumulator[index]; }
    increment += a.feed * accumulated;
    accumulated = a.keep * accumulated + a.ofIncrement * increment + a.ofRate * rate;
    if (a.accumulates == 1) { accumulator[index] = accumulated; }
  }
  let isStage = a.storesRates == 0;
  let next = add_without_bias(f32(isStage) * own, increment, a.dither);
  result[index] = select(vec4f(), next, isPoint & (isEvolved | vec4(isStage)));
  return accumulated;
}

fn is_within(cell: vec3u, start: vec3u, size: vec3u) -> vec4<bool> {
  let across = all(cell.yz - start.yz < size.yz);
  return (4 * cell.x + vec4u(0, 1, 2, 3) - start.x < vec4u(size.x)) & vec4(across);
}

fn is_point(cell: vec3u) -> vec4<bool> {
  return (4 * cell.x + vec4u(0, 1, 2, 3) < vec4u(POINTS.x)) | vec4(POINTS.x % 4 == 0);
}

// Bit patterns order as sizes do, with infinity and NaN on top.
fn largest_size(values: vec4f, counts: vec4<bool>) -> u32 {
  let sizes = select(vec4u(), size_bits(values), counts);
  return max(max(sizes.x, sizes.y), max(sizes.z, sizes.w));
}

// Few threads raise the largest so far, so on hardware few have to wait for each other.
fn report_error(state: u32, size: u32) {
  if (uniforms.arguments.accumulates == 2) {
    if ({{isSoftware}} || size > atomicLoad(&report[STATES + state])) { atomicMax(&report[STATES + state], size); }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = flat_workgroup(workgroup);
  if (group >= {{workgroups}}) { return; }
  {{body}}
}
