import { modelOf, usualModelOf } from "../../../../machines/models.ts";
import { type BuiltInName, declarationOf, runsOnServers } from "../../../../machines/policies.ts";
import { hasPhases, isService, SHEDDERS } from "../../../../machines/setup.ts";
import { policySettings } from "../../../scenario/settings.ts";
import type { Recording } from "../../model/recording.ts";
import { MENU, menuEntryOf, ORDER_DOES, SHEDDER_DOES } from "../policies.ts";
import type { RunView } from "../views/view.ts";

export interface OfferedPolicy {
  readonly spec: string;
  readonly does: string;
  readonly isChosen: boolean;
}

/** The policies that can take the run as it is, and then each shedder or order of serving on top of one of them. */
export function offeredPolicies(
  recording: Recording,
  { usual, shedderBase }: RunView["comparison"],
): OfferedPolicy[] {
  const { policy, unit } = recording.setup;
  const own = menuEntryOf(policy)?.spec;
  const plain = MENU.filter(({ spec }) =>
    canRun(policySettings(spec)["policy.name"] as BuiltInName, recording),
  );
  const base = own && !hasPhases(policy) && !["recorded", "shed-largest"].includes(own) ? own : shedderBase;
  const shedders = (shedderBase ? SHEDDERS : []).map((shed) => ({
    spec: `${base}:shed=${shed}`,
    does: SHEDDER_DOES[shed],
    isChosen: !hasPhases(policy) && policy.shed === shed,
  }));
  // CoDel's defaults are in milliseconds, so they mean nothing for an input without a unit.
  const orders = Object.entries(isService(policy) ? ORDER_DOES : {}).filter(
    ([serve]) => unit || serve !== "codel",
  );
  return [
    ...plain.map(({ spec, does }) => ({ spec, does, isChosen: spec === own || usual.includes(spec) })),
    ...shedders,
    ...orders.map(([serve, does]) => ({
      spec: `${own ?? "round-robin"}:serve=${serve}`,
      does,
      isChosen: true,
    })),
  ];
}

function canRun(name: BuiltInName, { setup, jobs }: Recording): boolean {
  const { policy, site, gpus, clients, groups, outages } = setup;
  if (isService(policy) ? !runsOnServers(name) : usualModelOf(name) !== modelOf(policy)) return false;
  if (name === "recorded") return jobs.haveRecordedStarts && !clients?.retries;
  if (name === "shared-queue")
    return outages.length === 0 && groups.every(({ speed }) => speed === 1) && !jobs.areConfined;
  return (site ?? gpus) === undefined || declarationOf(name)?.honoursSite === true;
}
