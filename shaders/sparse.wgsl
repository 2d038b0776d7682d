// Sparse rows, in the cells of `rows`. A row's head has its node, the cells where its entries start and
// end, and its first column. Each of those cells has two entries, of a node and a weight. The cells of
// a slice of rows are interleaved (sliced ELLPACK, Monakov et al. 2010), so neighbours read neighbours.
// The kernel supplies `value_at`, and `other_at` for any column but the first, which may read a mirror.

// Whole numbers carry an offset, so that as floats they are not subnormal and no adapter flushes them.
fn whole(bits: vec4f) -> vec4u { return bitcast<vec4u>(bits) - {{wholeOffset}}u; }

fn head_of(row: u32) -> vec4u { return whole(rows[row]); }

fn number_at(word: u32) -> f32 { return rows[word / 4][word % 4]; }

// The row times the array at `offset`. The weights sum to `sum`, and differences keep the digits.
fn row_times(head: vec4u, offset: u32, sum: f32) -> f32 {
  let first = value_at(offset + head.w);
  var total = 0.0;
  for (var cell = head.y; cell < head.z; cell += {{sliceRows}}) {
    let entries = rows[cell];
    let nodes = whole(entries).xz + offset;
    let differences = vec2f(other_at(nodes.x), other_at(nodes.y)) - first;
    total += dot(entries.yw, select(differences, vec2f(), nodes == vec2u(offset + head.w)));
  }
  return total + sum * first;
}
