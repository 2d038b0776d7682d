// Stencils from workgroup memory. Along x and then y, a workgroup loads its cells and their halo
// with neighbouring threads on neighbouring addresses. It marches along z, where each thread keeps
// the cells that its stencil spans.
{
  const TILE = vec3u({{tile}});
  let local = vec3u(lane % TILE.x, lane / TILE.x, 0);
  var cell = unflatten(group, (CELLS + TILE - 1) / TILE) * TILE + local;
  var index = cell_index(cell);
  {{windows}}
  for (var plane = 0u; plane < TILE.z; plane++) {
    {{stencils}}
    if (all(cell < CELLS)) {
      {{sumRows}}
      {{finish}}
    }
    index += CELLS.x * CELLS.y;
    cell.z++;
  }
}
