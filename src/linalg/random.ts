/** One round of a multiply and xor-shift hash, with the constants of MurmurHash3's finaliser. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** The value of `random()` at a node. It has 24 bits, so float32 holds it exactly. */
export function uniformRandom(seed: number, stream: number, index: number): number {
  const key = mix(mix(seed + 0x9e3779b9) + stream + Math.floor(seed / 2 ** 32));
  return (mix(mix(index + key) ^ key) >>> 8) / 2 ** 24;
}
