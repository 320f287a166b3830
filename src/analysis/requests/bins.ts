/**
 * Sums over equal bins of a position that starts at 0, in bounded memory: when a position lies past the last bin,
 * neighbours merge and the width doubles. Each bin has one sum for each of `columns`.
 */
export class Bins {
  private sums: number[] = [];

  constructor(
    public width: number,
    private readonly most: number,
    private readonly columns: number,
  ) {}

  get count(): number {
    return this.sums.length / this.columns;
  }

  add(position: number, column: number, amount = 1): void {
    while (position >= this.most * this.width) this.merge();
    const start = Math.floor(position / this.width) * this.columns;
    while (this.sums.length < start + this.columns) this.sums.push(0);
    this.sums[start + column]! += amount;
  }

  sum(bin: number, column: number): number {
    return this.sums[bin * this.columns + column] ?? 0;
  }

  private merge(): void {
    const { columns } = this;
    this.sums = Array.from({ length: Math.ceil(this.count / 2) * columns }, (_, cell) => {
      const [left, column] = [2 * Math.floor(cell / columns), cell % columns];
      return this.sum(left, column) + this.sum(left + 1, column);
    });
    this.width *= 2;
  }
}
