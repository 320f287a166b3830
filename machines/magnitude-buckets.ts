// The leading bits of a positive double, read as an integer, grow with its logarithm. That gives 1,024 buckets to
// each doubling, from 2^-64 to 2^128, without computing a logarithm.
const MANTISSA_BITS = 10;
const FIRST = (1023 - 64) << MANTISSA_BITS;
export const BUCKETS = 192 << MANTISSA_BITS;

const view = new DataView(new ArrayBuffer(8));

/** Each bucket spans less than 0.1% of its values. Values beyond either end join the last bucket there. */
export function bucketOf(value: number): number {
  view.setFloat64(0, value);
  const bucket = (view.getUint32(0) >>> (20 - MANTISSA_BITS)) - FIRST;
  return Math.min(Math.max(bucket, 0), BUCKETS - 1);
}

/** The least value in a bucket. */
export function bucketFloor(bucket: number): number {
  view.setUint32(0, (bucket + FIRST) << (20 - MANTISSA_BITS));
  view.setUint32(4, 0);
  return view.getFloat64(0);
}
