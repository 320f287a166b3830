export type Write = (text: string) => void;

/** Writes rows in the order of their places, from 0. A row that comes early waits for those before it. */
export class OrderedRows {
  private readonly early = new Map<number, string>();
  private next = 0;

  constructor(private readonly write: Write) {}

  put(place: number, row: string): void {
    const { early } = this;
    early.set(place, row);
    for (let due = early.get(this.next); due !== undefined; due = early.get(this.next)) {
      this.write(due);
      early.delete(this.next++);
    }
  }
}
