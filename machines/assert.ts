/** Checks a precondition that the types cannot express. A failure is a bug in Flowshed, and never in its input. */
export function assert(condition: unknown, expectation: string): asserts condition {
  if (!condition) throw new Error(`Assertion failed: ${expectation}`);
}
