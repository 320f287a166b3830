import { formatCount, formatShare } from "../base/format.ts";
import { balancerIn } from "../workload/requests/balancer.ts";
import { asLoggedNotices, serviceCaveats } from "../workload/requests/notices.ts";
import {
  isRequestLog,
  mostInProgress,
  type RequestTrace,
  recordedService,
  servedRequests,
} from "../workload/requests/recorded-service.ts";
import type { Trace } from "../workload/workload.ts";
import type { Reading } from "./models/model-rules.ts";
import type { ResolvedScenario, ValidScenario } from "./schema.ts";
import { type Settings, withPolicyKeys, withSettings } from "./settings.ts";

const NO_SLOTS =
  "The log does not show how many workers a server has, so each was given one. Set them with --slots.";

/** The scenario keys of the service that a log shows. Where it hides the workers, there are enough for no request to wait. */
export function serviceShownBy(
  trace: RequestTrace,
  stated?: number,
): { machines: number; slots: number; policy: string } {
  const { waits, machines: named, workers, timeline } = recordedService(trace);
  const machines = stated ?? named ?? 1;
  return {
    machines,
    slots: workers?.slots ?? Math.ceil(mostInProgress(trace) / machines),
    policy: waits === "worked-out" ? (balancerIn(timeline) ?? "round-robin") : "shared-queue",
  };
}

/** The default policy cannot run on servers, so a request log that is given slots and no policy takes the one that it shows. */
export function withLoggedPolicy(
  scenario: ValidScenario,
  trace: Trace | undefined,
  settings: Settings,
): { scenario: ValidScenario; notices: string[] } {
  const isOpen = scenario.policy.name === "a" && withPolicyKeys(settings)["policy.name"] === undefined;
  if (!isOpen || scenario.slots === undefined || !isRequestLog(trace)) return { scenario, notices: [] };
  const { policy } = serviceShownBy(trace);
  return {
    scenario: withSettings(scenario, { policy }),
    notices: [`Using the policy ${policy}, which fits the log best. Give --policy to try another.`],
  };
}

/** Outside the service model, a request log's sizes and stamps stay as they were logged. */
export function asLogged(scenario: ResolvedScenario, trace: Trace | undefined): Reading {
  return { scenario, trace, notices: isRequestLog(trace) ? asLoggedNotices(trace) : [] };
}

/** A request log as a service's workload. The servers and slots that the scenario leaves open are the log's. */
export function asServed(scenario: ResolvedScenario, logged: Trace | undefined): Reading {
  if (!isRequestLog(logged)) return { scenario, trace: logged, notices: [] };
  const { machines, workers } = recordedService(logged);
  const isSized = (scenario.machines ?? scenario.groups ?? scenario.load ?? logged.cluster) !== undefined;
  const slots = scenario.slots ?? workers?.slots;
  // The scenario's slots may be a change to try. They can be the record's too, but only if its servers never filled.
  const recordedSlots = workers?.wereFull ? workers.slots : Math.max(workers?.slots ?? 1, slots ?? 1);
  const { trace } = servedRequests(logged, scenario.seed, recordedSlots);
  return {
    scenario: { ...scenario, slots, ...(!isSized && { machines: machines ?? (workers && 1) }) },
    trace,
    notices: [
      ...serviceCaveats(logged),
      ...recordNotices(logged, trace, recordedSlots),
      ...(slots ? [] : [NO_SLOTS]),
    ],
  };
}

/** Says what the recorded service was taken to be, since the run's own may differ. */
function recordNotices(logged: RequestTrace, served: Trace, recordedSlots: number): string[] {
  const { waits, machines, workers } = recordedService(logged);
  if (!workers) return [];
  const count = formatCount(workers.slots, "worker");
  const least = workers.wereFull ? "" : "at least ";
  const shown = `The log shows ${machines ? `${formatCount(machines, "server")} of ` : ""}${least}${count}`;
  if (waits === "recorded") return [`${shown}, behind one queue whose waits it records.`];
  const share = formatShare(Math.max(0, 1 - served.demand.work / logged.demand.work));
  const taken = `${share} of the logged time was spent in the servers' own queues, and was taken off the sizes.`;
  if (workers.wereFull) return [`${shown}. ${taken}`];
  return [
    `${shown}: they were seldom full, so they may have more. With ${formatCount(recordedSlots)} each, ${taken}`,
  ];
}
