import { shippedScenarios } from "../../io/shipped.ts";
import type { Input } from "../../scenario/prepare.ts";

/** The shipped scenario of that name, if any. It is read from its text, since a bundle carries no folder. */
export async function shippedInput(name: string): Promise<Input | undefined> {
  const shipped = shippedScenarios().find((scenario) => scenario.name === name);
  return shipped && (await import("../../scenario/parse.ts")).parseScenario(shipped.text, `${name}.yaml`);
}
