/** A heap of places in `keys`, with the least key first. The first one's key may fall while it is in the heap. */
export class Heap {
  readonly items: number[] = [];

  constructor(private readonly keys: Float64Array) {}

  push(item: number): void {
    const { items, keys } = this;
    let place = items.length;
    for (; place > 0 && keys[item]! < keys[items[(place - 1) >> 1]!]!; place = (place - 1) >> 1) {
      items[place] = items[(place - 1) >> 1]!;
    }
    items[place] = item;
  }

  pop(): void {
    const { items, keys } = this;
    const item = items.pop()!;
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && keys[items[child + 1]!]! < keys[items[child]!]!) child++;
      if (keys[item]! <= keys[items[child]!]!) break;
      items[place] = items[child]!;
      place = child;
    }
    if (items.length > 0) items[place] = item;
  }
}
