// Banded derivatives from workgroup memory. For each axis in turn, a workgroup loads its cells
// and their halo with neighbouring threads on neighbouring addresses, then applies the stencil.

const TILE = vec3u({{tile}});
const TILES = (CELLS + TILE - 1) / TILE;

var<workgroup> shared_cells: array<vec4f, {{sharedCells}}>;

@compute @workgroup_size(TILE.x, TILE.y, TILE.z)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let cell = unflatten(flat_workgroup(workgroup), TILES) * TILE + local;
  let index = cell_index(cell);
  {{stencils}}
  if (all(cell < CELLS)) { finish(cell, {{values}}); }
}
