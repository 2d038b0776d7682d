// One pass of the fast Hartley transform. A thread does one butterfly on a quad of four lines, or on a grid's only line.
//
// Across x a quad is a cell. Along x the first pass gathers its quads and the last one scatters them.
// Number 4 is the scale, and number 5 says whether the transform is relative.

@group(0) @binding(1) var<storage, read> source: array<{{sourceType}}>;
@group(0) @binding(2) var<storage, read> table: array<f32>;
@group(0) @binding(3) var<storage, read_write> result: array<{{resultType}}>;

const AXIS = {{axis}};
const PERIOD = {{period}};
const GROUPS = {{groups}};
const BUTTERFLIES = {{butterflies}};
const LINES = CELLS.y * CELLS.z;
const STRIDE = vec3i(1, CELLS.x, CELLS.x * CELLS.y)[AXIS];
const QUADS = select(ARRAY_CELLS / CELLS[AXIS], (LINES + 3) / 4, AXIS == 0);

// Where a quad starts in an array that has so many nodes along the axis.
fn quad_start(quad: i32, nodes: i32) -> i32 { return quad / STRIDE * nodes * STRIDE + quad % STRIDE; }

// Where each line of a quad along x starts, in floats. Lines past the last repeat it.
fn line_starts(quad: i32) -> vec4i { return min(4 * quad + vec4i(0, 1, 2, 3), vec4i(LINES - 1)) * 4 * CELLS.x; }

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = thread_number(workgroup, lane);
  if (thread >= QUADS * GROUPS * BUTTERFLIES) { return; }
  // Neighbouring threads take neighbouring addresses.
  let task = thread / STRIDE % (GROUPS * BUTTERFLIES);
  let quad = thread / (STRIDE * GROUPS * BUTTERFLIES) * STRIDE + thread % STRIDE;
  let group = task / BUTTERFLIES;
  let k = task % BUTTERFLIES;
  let read_from = {{sourceStart}};
  let write_from = {{resultStart}};
  let scale = number(4);
  {{body}}
}
