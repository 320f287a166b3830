/** (Σ weight·value^p)^(1/p), summed in units of the largest value so that no power overflows. */
export class Norm {
  private scale = 1;
  private sum = 0;

  constructor(private readonly p: number) {}

  add(value: number, weight: number): void {
    if (this.p === 1) this.sum += weight * value;
    else if (weight > 0 && value > 0) {
      if (value > this.scale || this.sum === 0) {
        if (this.sum > 0) this.sum *= (this.scale / value) ** this.p;
        this.scale = value;
      }
      this.sum += weight * (value / this.scale) ** this.p;
    }
  }

  get value(): number {
    return this.scale * this.sum ** (1 / this.p);
  }
}
