// The whole fast Hartley transform of a few lines, in workgroup memory, so that each value is read
// and written once. The butterflies work in place, on lines that are loaded in digit-reversed order.
//
// Numbers 4 to 7: the scale; and whether the transform is relative, has a symbol, and reads `result`.

@group(0) @binding(1) var<storage, read> source: array<f32>;
@group(0) @binding(2) var<storage, read> table: array<f32>;
@group(0) @binding(3) var<storage, read_write> result: array<f32>;

const THREADS = {{threads}};
const TILE_LINES = {{tileLines}};
const LINES = {{lines}};
const NODES = {{nodes}};
const PERIOD = {{period}};
// The floats from a node to the next, and from a slab of STRIDE lines to the next.
const STRIDE = {{stride}};
const SLAB = {{slab}};
// The factor on a reflected value.
const REFLECTION = {{reflection}};

var<workgroup> tile: array<f32, (TILE_LINES * PERIOD + 31) / 32 * 32>;

// Each row of 32 banks is shuffled by its number, which spreads strides of a power of two over them.
fn place(line: i32, position: i32) -> i32 {
  let index = position * TILE_LINES + line;
  return index ^ ((index >> 5) & 31);
}

fn digit_reversed(position: i32) -> i32 { return {{reversed}}; }

// A line of the tile and a position below `count`, with x running fastest in memory.
fn split(index: i32, count: i32) -> vec2i {
  if (STRIDE == 1) { return vec2i(index / count, index % count); }
  return vec2i(index % TILE_LINES, index / TILE_LINES);
}

fn line_start(line: i32) -> i32 { return line / STRIDE * SLAB + line % STRIDE; }

// A dispatch cannot bind one buffer twice, so a source in the result's buffer is read from there.
fn value_at(index: i32) -> f32 {
  if (number(7) != 0) { return result[index]; }
  return source[index];
}

fn input(start: i32, position: i32) -> f32 {
  let isReflected = position >= NODES;
  let value = value_at(start + select(position, PERIOD - position, isReflected) * STRIDE);
  if (NODES < PERIOD) { return select(value, REFLECTION * value, isReflected); }
  if (number(5) != 0) { return value - value_at(start); }
  if (number(6) == 0) { return value; }
  let symbol = 2 * (PERIOD + position);
  return table[symbol] * value + table[symbol + 1] * value_at(start + (PERIOD - position) % PERIOD * STRIDE);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = i32(flat_workgroup(workgroup)) * TILE_LINES;
  if (first >= LINES) { return; }
  let thread = i32(lane);
  for (var index = thread; index < TILE_LINES * PERIOD; index += THREADS) {
    let at = split(index, PERIOD);
    let start = 4 * offset(0) + line_start(min(first + at.x, LINES - 1));
    tile[place(at.x, digit_reversed(at.y))] = input(start, at.y);
  }
  {{passes}}
  workgroupBarrier();
  for (var index = thread; index < TILE_LINES * NODES; index += THREADS) {
    let at = split(index, NODES);
    if (first + at.x < LINES) {
      result[4 * offset(2) + line_start(first + at.x) + at.y * STRIDE] = number(4) * tile[place(at.x, at.y)];
    }
  }
}
