import { Timescale } from "../../../machines/timescale.ts";
import { Distribution } from "../../analysis/summary/distribution.ts";
import { lengthStatistics } from "../../analysis/summary/times.ts";
import { formatCount } from "../../base/format.ts";
import { ratio } from "../../base/numbers.ts";
import { simulateRun } from "../../engine/simulate.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import { serviceShownBy } from "../../scenario/request-log.ts";
import type { Run } from "../../scenario/run.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { withSettings } from "../../scenario/settings.ts";
import { balancerIn } from "../../workload/requests/balancer.ts";
import { serviceCaveats } from "../../workload/requests/notices.ts";
import {
  type RequestTrace,
  recordedService,
  servedRequests,
} from "../../workload/requests/recorded-service.ts";
import { offeredLoad } from "../../workload/workload.ts";
import type { FitPacing } from "./fit.ts";
import type { ModelledService, RequestDiagnosis, RequestMeans } from "./request-diagnosis.ts";

/** These are tried for servers that have queues of their own. */
const BALANCERS = ["round-robin", "shortest-queue", "power-of-two", "random"];
/** Where the log shows no balancer, the commonest is kept if its mean latency is within this share of the log's. */
const NEAR_ENOUGH = 0.05;
const MOST_PERIODS = 60;
const REQUESTS_IN_PERIOD = 50;

type Service = Omit<ModelledService, "latency">;
type Trial = ModelledService & { readonly byPeriod: readonly number[] };

/** Finds the service that wrote a request log, and how much of the latency was queueing. The scenario is that service. */
export async function diagnoseRequests(
  given: Input & { readonly trace: RequestTrace },
  { pace }: FitPacing,
): Promise<{ diagnosis: RequestDiagnosis; scenario: ValidScenario }> {
  const { trace } = given;
  const { waits: source, timeline } = recordedService(trace);
  const { machines, slots, isLowerBound, disagreements } = recordOf(trace, given.scenario);
  // The log's requests are attempts already, and nothing that it holds was turned away.
  const bare = { clients: null, load: null, policy: { name: "shared-queue" } };
  const input = { ...given, scenario: withSettings(given.scenario, bare) };
  const shown = serviceShownBy(trace, machines ?? undefined);
  const service = { ...shown, slots: slots ?? shown.slots };

  const run = prepare(input, service);
  const timescale = new Timescale(run.setup);
  const { waits } = servedRequests(trace, run.setup.seed, service.slots);
  const latencies = timeline.durations.map((duration, i) => duration + (timeline.queueTimes?.[i] ?? 0));
  const logged = new Distribution();
  for (const latency of latencies) logged.add(timescale.positiveTicks(latency));
  const latency = lengthStatistics(logged, timescale);

  const { firstRelease, lastRelease } = trace.demand;
  const count = Math.min(Math.ceil(timeline.count / REQUESTS_IN_PERIOD), MOST_PERIODS);
  const period = (lastRelease - firstRelease) / count || 1;
  const periodOf = (time: number): number =>
    Math.max(0, Math.min(Math.floor((time - firstRelease) / period), count - 1));

  const policies =
    source === "worked-out" && service.machines > 1
      ? [...new Set([service.policy, ...BALANCERS])]
      : [service.policy];
  let done = 0;
  const attempt = async (one: Service): Promise<Trial> => {
    const figures = await latencyIn(
      prepare(input, one),
      periodOf,
      pace && (() => pace(done, policies.length + 1)),
    );
    done++;
    return { ...one, ...figures };
  };
  const tried: Trial[] = [];
  for (const policy of policies) tried.push(await attempt({ ...service, policy }));
  const error = (model: ModelledService): number => Math.abs(model.latency.mean / latency.mean - 1);
  if (error(tried[0]!) > NEAR_ENOUGH && !balancerIn(timeline)) tried.sort((a, b) => error(a) - error(b));
  const best = { ...service, policy: tried[0]!.policy };
  const larger = machines && slots ? await attempt({ ...best, machines: machines + 1 }) : undefined;

  function meansOf(requests: Iterable<number>): RequestMeans {
    const sums = { requests: 0, latency: 0, queueing: 0 };
    for (const request of requests) {
      sums.requests++;
      sums.latency += latencies[request]!;
      sums.queueing += waits?.[request] ?? 0;
    }
    const mean = (sum: number): number => ratio(sum, sums.requests);
    return {
      requests: sums.requests,
      latency: mean(sums.latency),
      queueing: waits ? mean(sums.queueing) : null,
    };
  }
  const inPeriod = Array.from({ length: count }, (): number[] => []);
  for (const [request, release] of timeline.releases.entries()) inPeriod[periodOf(release)]!.push(request);
  const whole = meansOf(latencies.keys());
  const caveats = [...serviceCaveats(trace), ...disagreements];

  const diagnosis: RequestDiagnosis = {
    kind: "requests",
    unit: run.setup.unit ?? null,
    requests: timeline.count,
    skipped: run.workload.skipped,
    machines,
    slots,
    isLowerBound,
    waits: source,
    load: slots && offeredLoad(run.workload.demand, run.setup),
    queueingShare: waits ? ratio(whole.queueing!, whole.latency) : null,
    queuedShare: waits ? waits.filter((wait) => wait > timeline.precision / 2).length / timeline.count : null,
    latency,
    models: tried.map(withoutPeriods),
    oneMoreServer: larger ? withoutPeriods(larger) : null,
    servers: timeline.servers
      .map(({ name, requests }) => ({ name, ...meansOf(requests) }))
      .sort((a, b) => b.latency - a.latency),
    period,
    periods: inPeriod.map((requests, i) => ({
      from: firstRelease + i * period,
      ...meansOf(requests),
      modelled: tried[0]!.byPeriod[i] ?? 0,
    })),
    caveats,
    notices: [...caveats, ...(given.notices ?? []), ...trace.notices],
  };
  return { diagnosis, scenario: withSettings(input.scenario, best) };
}

const withoutPeriods = ({ machines, slots, policy, latency }: ModelledService): ModelledService => ({
  machines,
  slots,
  policy,
  latency,
});

/** The recorded service's size. What the user states of it holds, unless the log rules that out. */
function recordOf(
  trace: RequestTrace,
  stated: ValidScenario,
): Pick<RequestDiagnosis, "machines" | "slots" | "isLowerBound"> & { disagreements: string[] } {
  const { machines: named, workers } = recordedService(trace);
  const disagreements: string[] = [];
  const machines = stated.machines ?? named ?? null;
  if (named && machines !== named)
    disagreements.push(
      `The log names ${formatCount(named, "server")}, and the model has the ${machines} that were given.`,
    );
  if (!workers) return { machines, slots: stated.slots ?? null, isLowerBound: false, disagreements };

  // Where the log names no server, it shows the workers of all of them together.
  const shown = named ? workers.slots : Math.ceil(workers.slots / (machines ?? 1));
  const { slots = shown } = stated;
  const isRuledOut = workers.wereFull ? slots !== shown : slots < shown;
  if (isRuledOut) {
    const evidence = workers.wereFull ? "requests queued behind" : "it takes at least";
    disagreements.push(
      `The log was not made with ${formatCount(slots, "slot")}, since ${evidence} ${shown}. To try ${slots}, use flowshed run.`,
    );
  }
  const isLowerBound = !workers.wereFull && (isRuledOut || stated.slots === undefined);
  return { machines, slots: isRuledOut ? shown : slots, isLowerBound, disagreements };
}

async function latencyIn(
  run: Run,
  periodOf: (release: number) => number,
  pace: (() => Promise<unknown> | undefined) | undefined,
): Promise<Pick<Trial, "latency" | "byPeriod">> {
  const timescale = new Timescale(run.setup);
  const flows = new Distribution();
  const periods = Array.from({ length: MOST_PERIODS }, () => ({ count: 0, sum: 0 }));
  await simulateRun(run, { pace }).forEach((event) => {
    if (event.type !== "job.completed") return;
    flows.add(event.flow);
    const period = periods[periodOf(timescale.timeAt(event.time - event.flow))]!;
    period.count++;
    period.sum += event.flow;
  });
  return {
    latency: lengthStatistics(flows, timescale),
    byPeriod: periods.map(({ sum, count }) => timescale.units(ratio(sum, count))),
  };
}
