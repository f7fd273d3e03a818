// Half-precision floats for the parts of unit vectors. Arrow's own conversion turns some tiny numbers into NaN.

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);
/** Times this, a float's exponent is that of the half, and its subnormal numbers fall into place too. */
const RESCALE = 2 ** -112;

export function toHalf(value: number): number {
  float[0] = Math.abs(value) * RESCALE;
  return (value < 0 ? 0x8000 : 0) | (((bits[0] ?? 0) + 0x1000) >>> 13);
}

export function fromHalf(half: number): number {
  bits[0] = ((half & 0x8000) << 16) | ((half & 0x7fff) << 13);
  return (float[0] ?? 0) / RESCALE;
}
