// The Runge-Kutta update that the baselines share, in increment form as ours is. `Value` is one
// point or four, and a register holds u and then v.

alias Value = {{value}};

struct Stage { time: f32, rate: f32, pullFirst: f32, pullSecond: f32, dither: f32 }

@group(0) @binding(0) var<uniform> stage: Stage;
@group(0) @binding(1) var<storage, read> source: array<{{value}}>;
@group(0) @binding(2) var<storage, read> first: array<{{value}}>;
@group(0) @binding(3) var<storage, read> second: array<{{value}}>;
@group(0) @binding(4) var<storage, read_write> result: array<{{value}}>;
@group(0) @binding(5) var<storage, read> weights: array<f32>;

fn increment_of(index: u32, own: Value, rate: Value) -> Value {
  var increment = stage.rate * rate;
  if (stage.pullFirst != 0) { increment += stage.pullFirst * (first[index] - own); }
  if (stage.pullSecond != 0) { increment += stage.pullSecond * (second[index] - own); }
  return increment;
}

// Workgroups of 16 × 8 threads are numbered row by row.
fn thread_position(workgroup: vec3u, local: vec3u) -> vec2u {
  return vec2u(workgroup.x % {{across}} * 16, workgroup.x / {{across}} * 8) + local.xy;
}
