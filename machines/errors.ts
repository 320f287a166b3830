/** The run has reached more ticks than a double counts exactly. */
export class ClockOverflow extends Error {
  override readonly name = "ClockOverflow";
}

/** A custom policy broke a rule of the model, or threw. */
export class IllegalMove extends Error {
  override readonly name = "IllegalMove";

  constructor(
    readonly move: string,
    readonly rule: string,
    options?: ErrorOptions,
  ) {
    super(`${move} ${rule}`, options);
  }
}
