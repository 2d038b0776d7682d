// What the kernels of the linear solves share. Their arrays are laid out as a register's states are.

const POINTS = vec3i({{points}});
const CELLS = vec3i((POINTS.x + 3) / 4, POINTS.yz);
const ARRAY_CELLS = CELLS.x * CELLS.y * CELLS.z;

// Weights, and where arrays start in their buffers.
@group(0) @binding(0) var<uniform> numbers: array<vec4f, 7>;

fn number(k: i32) -> f32 { return numbers[k / 4][k % 4]; }

// An offset in cells comes as two numbers, since one float holds only 24 bits.
fn offset(k: i32) -> i32 { return i32(number(k)) * 65536 + i32(number(k + 1)); }

fn flat_workgroup(workgroup: vec3u) -> u32 {
  // As in `grid.wgsl`.
  let firstWorkgroup = u32(numbers[6].x);
  return firstWorkgroup + workgroup.y * {{dispatchWidth}}u + workgroup.x;
}

fn thread_number(workgroup: vec3u, lane: u32) -> i32 { return i32(flat_workgroup(workgroup) * 64 + lane); }
