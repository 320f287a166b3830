import { onTestFinished } from "vitest";
import { LIMITS } from "../../src/base/limits.ts";

/** For this test only. A limit too large to reach quickly is lowered, and then tried from both sides. */
export function lowerLimits(lowered: object, limits: object = LIMITS) {
  const stated = { ...limits };
  Object.assign(limits, lowered);
  onTestFinished(() => void Object.assign(limits, stated));
}
