const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/**
 * A quick 64-bit hash that is no defence against forgery. It seeds every random stream and seals lines of logs,
 * so any change to it changes the results of stored scenarios and fails stored logs.
 */
export class Fingerprint {
  private high = 0x6a09e667;
  private low = 0x3c6ef372;

  word(word: number): this {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    this.low = low ^ (low >>> 15);
    const high = Math.imul(this.high ^ this.low, 0x85ebca77);
    this.high = high ^ (high >>> 13);
    return this;
  }

  number(value: number): this {
    double[0] = value;
    return this.word(halves[0]!).word(halves[1]!);
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this.word(text.length);
  }

  get int32(): number {
    return this.high;
  }

  get hex(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
  }
}
