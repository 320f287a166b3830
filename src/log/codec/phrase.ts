/** Fixed ASCII text, in forms that are quicker to compare and to copy than its bytes. */
export class Phrase {
  readonly length: number;
  /** The bytes from 0, 4, 8 and so on; the last word overlaps the one before, so that it ends with the text. */
  readonly words: Int32Array;
  /** The bytes from 0, 8, 16 and so on, padded to 16 or more. No ASCII spells a NaN, whose bits might not be kept. */
  readonly octets: Float64Array;

  constructor(
    readonly id: number,
    text: string,
  ) {
    const { length } = text;
    const view = new DataView(new TextEncoder().encode(text.padEnd(length + 16)).buffer);
    this.length = length;
    this.words = new Int32Array(length < 4 ? 0 : Math.ceil(length / 4)).map((_, i) =>
      view.getInt32(Math.min(4 * i, length - 4), true),
    );
    this.octets = new Float64Array(view.byteLength >> 3).map((_, i) => view.getFloat64(8 * i, true));
  }
}
