import fc from "fast-check";
import { batchScenario } from "./arbitrary-batch.ts";
import { baseline, behindPlan, imperfect, policyA, policyB, scenarios } from "./arbitrary-scenarios.ts";
import { services } from "./arbitrary-services.ts";
import { siteScenario } from "./arbitrary-site.ts";

const clients = fc.record({
  timeout: fc.constantFrom(undefined, 3, 9, 9, 25),
  retries: fc.constantFrom(0, 1, 2, 4),
  backoff: fc.constantFrom(0, 1, 3, 8),
  maxBackoff: fc.constantFrom(undefined, undefined, 5),
  jitter: fc.constantFrom(0, 0, 0.5, 1),
  cancels: fc.constantFrom("nothing", "waiting", "all"),
  throttle: fc.constantFrom(undefined, { tokens: 4, ratio: 0.5 }, { tokens: 9, ratio: 0.7 }),
});

const withClients = (arbitrary) =>
  fc.tuple(arbitrary, clients).map(([scenario, clients]) => ({ ...scenario, clients }));

const perfectOrNot = (policy) => fc.oneof(scenarios(policy), imperfect(scenarios(policy)));

/** Scenarios with clients, by the kind of their policy. Their times are whole, so that many events tie. */
export const CLIENT_SCENARIOS = {
  baselines: withClients(perfectOrNot(baseline)),
  a: withClients(perfectOrNot(policyA)),
  b: withClients(fc.oneof(perfectOrNot(policyB), behindPlan)),
  batch: withClients(batchScenario()),
  "a site": withClients(siteScenario),
  servers: withClients(services(["round-robin", "shortest-queue", "random", "power-of-two"])),
};
