import { type BuiltInName, declarationOf } from "../../../../machines/policies.ts";
import { hasPhases, SHEDDERS } from "../../../../machines/setup.ts";
import { policySettings } from "../../../scenario/settings.ts";
import type { Recording } from "../../model/recording.ts";
import { MENU, menuEntryOf, SHEDDER_DOES } from "../policies.ts";
import type { RunView } from "../views/view.ts";

export interface OfferedPolicy {
  readonly spec: string;
  readonly does: string;
  readonly isChosen: boolean;
}

/** The policies that can take the run as it is, and then each shedder or order of serving on top of one of them. */
export function offeredPolicies(
  recording: Recording,
  { suits, orders = {}, usual, shedderBase }: RunView["comparison"],
): OfferedPolicy[] {
  const { policy, unit } = recording.setup;
  const own = menuEntryOf(policy)?.spec;
  const plain = MENU.filter(({ spec }) => {
    const name = policySettings(spec)["policy.name"] as BuiltInName;
    return suits(name) && canRun(name, recording);
  });
  const base = own && !hasPhases(policy) && !["recorded", "shed-largest"].includes(own) ? own : shedderBase;
  const shedders = (shedderBase ? SHEDDERS : []).map((shed) => ({
    spec: `${base}:shed=${shed}`,
    does: SHEDDER_DOES[shed],
    isChosen: !hasPhases(policy) && policy.shed === shed,
  }));
  // CoDel's defaults are in milliseconds, so they mean nothing for an input without a unit.
  const serves = Object.entries(orders).filter(([serve]) => unit || serve !== "codel");
  return [
    ...plain.map(({ spec, does }) => ({ spec, does, isChosen: spec === own || usual.includes(spec) })),
    ...shedders,
    ...serves.map(([serve, does]) => ({
      spec: `${own ?? "round-robin"}:serve=${serve}`,
      does,
      isChosen: true,
    })),
  ];
}

function canRun(name: BuiltInName, { setup, jobs }: Recording): boolean {
  const { site, gpus, clients, groups, outages } = setup;
  if (name === "recorded") return jobs.haveRecordedStarts && !clients?.retries;
  if (name === "shared-queue")
    return outages.length === 0 && groups.every(({ speed }) => speed === 1) && !jobs.areConfined;
  return (site ?? gpus) === undefined || declarationOf(name)?.honoursSite === true;
}
