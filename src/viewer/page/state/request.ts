import type { Side } from "../../../replay/diff/effects.ts";
import { type Choices, NO_SHEDDER, SHED_BUDGET } from "../../worker/protocol.ts";
import type { PageRequest } from "./address.ts";

/**
 * Making one of these choices clears the other: machines and load both decide the machine count, and a
 * budget replaces ε.
 */
const DISPLACES: Readonly<Record<string, string>> = {
  load: "machines",
  machines: "load",
  budget: "epsilon",
  epsilon: "budget",
};

/** A key that is spelt out in the choice of policy would win over these choices, so making one removes it. */
const OVERRIDES: Readonly<Record<string, readonly string[]>> = {
  epsilon: ["epsilon", "budget"],
  [SHED_BUDGET]: ["epsilon", "budget"],
  "work-budget": ["workBudget"],
  shed: ["shed"],
};

const withoutEmpty = (choices: Choices): Choices =>
  Object.fromEntries(Object.entries(choices).filter(([, text]) => text !== ""));

function merged(choices: Choices, changes: Choices): Choices {
  const made = Object.keys(withoutEmpty(changes));
  const displaced = made.flatMap((name) => (DISPLACES[name] ? [[DISPLACES[name], ""]] : []));
  const overridden = made.flatMap((name) => OVERRIDES[name] ?? []);
  const parts = (choices.policy ?? "").split(":").filter((part) => !overridden.includes(part.split("=")[0]!));
  const policy = choices.policy && { policy: parts.join(":") };
  return withoutEmpty({ ...choices, ...policy, ...Object.fromEntries(displaced), ...changes });
}

export const isPair = ({ beside, besideFile }: PageRequest): boolean => (beside ?? besideFile) !== undefined;

export const haveOneInput = (a: PageRequest, b: PageRequest): boolean =>
  a.scenario === b.scenario && a.file === b.file;

/** A policy that is set beside the first run takes that run's other choices, but not its shedder. */
const inheritedBy = ({ choices, beside }: PageRequest): Choices =>
  beside === undefined ? {} : { ...choices, policy: beside, shed: NO_SHEDDER };

/** The request for one of the two runs by itself. */
export function requestFor(request: PageRequest, side: Side): PageRequest {
  const { scenario, file, choices, beside, besideFile, besideChoices } = request;
  if (side === 0 || !isPair(request)) return { scenario, file, choices };
  const input = beside === undefined ? { file: besideFile } : { scenario, file };
  return { ...input, choices: withoutEmpty({ ...inheritedBy(request), ...besideChoices }) };
}

/** Changes the choices of one of the runs. Empty text undoes a choice. */
export function withChanges(request: PageRequest, side: Side, changes: Choices): PageRequest {
  const choices = merged(requestFor(request, side).choices, changes);
  if (side === 0 || !isPair(request)) return { ...request, choices };
  const beside = request.beside && (choices.policy ?? request.beside);
  const inherited = inheritedBy({ ...request, beside });
  const own = Object.keys({ ...inherited, ...choices }).filter((name) => choices[name] !== inherited[name]);
  return {
    ...request,
    beside,
    besideChoices: Object.fromEntries(own.map((name) => [name, choices[name] ?? ""])),
  };
}
