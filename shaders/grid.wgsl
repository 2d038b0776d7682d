// How arrays are laid out, and what every kernel is given.
//
// A cell is four neighbouring points along x. Each line along x is padded with zeros to whole
// cells, and a register holds its states one after another.

const POINTS = vec3u({{points}});
const CELLS = vec3u((POINTS.x + 3) / 4, POINTS.yz);
const STATE_CELLS = CELLS.x * CELLS.y * CELLS.z;
const STATES = {{states}}u;

struct Uniforms {
  // Each kernel defines its own.
  @size(96) arguments: Arguments,
  // A long dispatch runs as several ranges of workgroups.
  @size(16) firstWorkgroup: f32,
  // What depends on the clock and the parameters alone, computed by the host in float64.
  scalars: array<vec4f, {{scalarCells}}>,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

// Workgroups are one row, or short rows if there are too many for one.
fn flat_workgroup(workgroup: vec3u) -> u32 {
  return u32(uniforms.firstWorkgroup) + workgroup.y * {{dispatchWidth}}u + workgroup.x;
}

fn unflatten(index: u32, size: vec3u) -> vec3u {
  return vec3u(index % size.x, index / size.x % size.y, index / (size.x * size.y));
}

fn cell_index(cell: vec3u) -> u32 { return (cell.z * CELLS.y + cell.y) * CELLS.x + cell.x; }
fn point_index(node: vec3u) -> u32 { return (node.z * CELLS.y + node.y) * CELLS.x * 4 + node.x; }

// The position of another node. It wraps round a periodic axis, and stops at the end of any other.
fn neighbour(node: vec3u, offset: vec3i) -> u32 {
  const WRAPS = vec3<bool>({{periodic}});
  const NODES = vec3i(POINTS);
  let moved = vec3i(node) + offset;
  let within = select(clamp(moved, vec3i(), NODES - 1), (moved + 4 * NODES) % NODES, WRAPS);
  return point_index(select(vec3u(within), node, offset == vec3i()));
}
