// Normal numbers at the nodes: Threefry-2x32-20 (Salmon et al., 2011), and the transform of Box and
// Muller. A thread makes four pairs, which fill two cells of a line.

struct Arguments {
  // Each word of the key comes in two halves, since one float holds only 24 bits.
  key: vec4f,
  weight: f32,
  // 1 to add to what the table has.
  keeps: f32,
  // Where the table starts, in two halves.
  high: f32,
  low: f32,
}

@group(0) @binding(1) var<storage, read_write> tables: array<vec4f>;

struct Words { x: vec4u, y: vec4u }

fn mixed(words: Words, bits: u32) -> Words {
  let x = words.x + words.y;
  return Words(x, ((words.y << vec4u(bits)) | (words.y >> vec4u(32 - bits))) ^ x);
}

fn four_rounds(words: Words, bits: vec4u, first: u32, second: u32) -> Words {
  let after = mixed(mixed(mixed(mixed(words, bits.x), bits.y), bits.z), bits.w);
  return Words(after.x + first, after.y + second);
}

fn threefry(a: u32, b: u32, counter: vec4u) -> Words {
  const ODD = vec4u(13, 15, 26, 6);
  const EVEN = vec4u(17, 29, 16, 24);
  let c = a ^ b ^ 0x1bd11bdau;
  var words = four_rounds(Words(counter + a, vec4u(b)), ODD, b, c + 1);
  words = four_rounds(words, EVEN, c, a + 2);
  words = four_rounds(words, ODD, a, b + 3);
  words = four_rounds(words, EVEN, b, c + 4);
  return four_rounds(words, ODD, c, a + 5);
}

fn whole(high: f32, low: f32) -> u32 { return u32(high) * 65536 + u32(low); }

fn store(index: u32, values: vec4f) {
  var before = vec4f();
  if ({{adds}} && uniforms.arguments.keeps != 0) { before = tables[index]; }
  tables[index] = before + values;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  const THREADS = (CELLS.x + 1) / 2;
  let thread = flat_workgroup(workgroup) * 64 + lane;
  let line = thread / THREADS;
  let cell = 2 * (thread % THREADS);
  if (line >= CELLS.y * CELLS.z) { return; }
  let a = uniforms.arguments;
  let counter = line * ((POINTS.x + 1) / 2) + 2 * cell + vec4u(0, 1, 2, 3);
  let words = threefry(whole(a.key.x, a.key.y), whole(a.key.z, a.key.w), counter);
  let size = a.weight * sqrt(-2 * dq_log((vec4f(words.x >> vec4u(9)) + 0.5) * 0x1p-23));
  let angle = PI * ((vec4f(words.y >> vec4u(9)) + 0.5) * 0x1p-22 - 1);
  let even = size * dq_cos(angle);
  let odd = size * dq_sin(angle);
  let index = whole(a.high, a.low) + line * CELLS.x + cell;
  store(index, vec4f(even.x, odd.x, even.y, odd.y));
  if (cell + 1 < CELLS.x) { store(index + 1, vec4f(even.z, odd.z, even.w, odd.w)); }
}
