// Sparse rows, in the words of `rows`. A row's head has its node, and where its entries start and
// end. An entry is a node and a weight. The kernel supplies `value_at`.

fn number_at(word: u32) -> f32 { return bitcast<f32>(rows[word]); }

// The row times the array at `offset`. The weights sum to `sum`, and differences keep the digits.
fn row_times(head: u32, offset: u32, sum: f32) -> f32 {
  let start = rows[head + 1];
  let end = rows[head + 2];
  let first = value_at(offset + rows[start]);
  var total = 0.0;
  for (var word = start + 2; word < end; word += 2) {
    total += number_at(word + 1) * (value_at(offset + rows[word]) - first);
  }
  return total + sum * first;
}
