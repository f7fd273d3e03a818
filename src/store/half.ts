// Half-precision floats for the components of unit vectors. Arrow's own conversion turns some tiny numbers into NaN.

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);
/**
 * Multiplying by this gives a 32-bit float the exponent bits of the half-precision one, and handles subnormal numbers
 * too.
 */
const RESCALE = 2 ** -112;

export function toHalf(value: number): number {
  float[0] = Math.abs(value) * RESCALE;
  return (value < 0 ? 0x8000 : 0) | (((bits[0] ?? 0) + 0x1000) >>> 13);
}

export function fromHalf(half: number): number {
  bits[0] = ((half & 0x8000) << 16) | ((half & 0x7fff) << 13);
  return (float[0] ?? 0) / RESCALE;
}
