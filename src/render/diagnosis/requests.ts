import type { Statistics } from "../../analysis/summary/summary.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import type { ModelledService, RequestDiagnosis } from "../../studies/diagnose/request-diagnosis.ts";
import type { Outline, Section } from "../outline.ts";
import { wholePercent } from "./words.ts";

export const LATENCY_OVER_TIME = "Over time";

const MOST_SERVERS = 8;
/** A model whose mean or p99 is further than this share from the log's is not to be relied on. */
const FAR = 0.15;
/** With fewer requests than this, the p99 rests on a handful of them. */
const FEW_REQUESTS = 500;
const FIGURES = ["mean", "p50", "p95", "p99"] as const;

/** `input` is the log's name and its trace flags, as they are typed. */
export function requestOutline(diagnosis: RequestDiagnosis, input: string): Outline {
  const { requests, latency, caveats, notices, skipped } = diagnosis;
  const causes = Object.entries(skipped).map(([cause, count]) => `${formatCount(count)} ${cause}`);
  return {
    isVerdictFirst: true,
    verdict: [
      ...caveats,
      sizeSentence(diagnosis),
      ...queueingSentences(diagnosis),
      ...modelSentences(diagnosis),
    ],
    subject: `${formatCount(requests, "request")} took ${timeIn(diagnosis, latency.mean)} on average, and ${timeIn(diagnosis, latency.p99)} at the 99th percentile.`,
    sections: [
      modelSection(diagnosis),
      ...serverSections(diagnosis),
      ...timeSections(diagnosis),
      nextSection(diagnosis, input),
    ],
    caveats: [
      ...(requests < FEW_REQUESTS ? [`These figures rest on only ${formatCount(requests, "request")}.`] : []),
      ...(causes.length > 0 ? [`Skipped, and not counted: ${causes.join(", ")}.`] : []),
      ...notices.slice(caveats.length),
    ],
    method: METHODS[diagnosis.waits],
  };
}

const METHODS: Readonly<Record<RequestDiagnosis["waits"], string | undefined>> = {
  recorded:
    "The waits are those of the log's own queue, and the workers are the most requests that a server held at once. Any queue inside the servers counts as service.",
  "worked-out":
    "The waits assume that a worker serves one request at a time, in order of arrival. The model's sizes come from the same assumption, so its agreement tests the balancer and not the workers. Servers that share their time among requests are not modelled.",
  unknown: undefined,
};

const timeIn = ({ unit }: RequestDiagnosis, length: number): string =>
  formatDuration(length, unit ?? undefined);

function sizeSentence({ machines, slots, isLowerBound, waits, load }: RequestDiagnosis): string {
  const servers = machines && formatCount(machines, "server");
  if (!slots) {
    const what = servers
      ? `names ${servers}, but does not show their workers`
      : "shows neither servers nor workers";
    return `The log ${what}. If you know them, give --machines and --slots.`;
  }
  const workers = `${isLowerBound ? "at least " : ""}${formatCount(slots, "worker")}`;
  const size = `${waits === "unknown" ? "The service was given as" : "The log shows"} ${servers ? `${servers} of ` : ""}${workers}`;
  const isUpperBound = isLowerBound || waits === "unknown";
  // Requests that all came in one instant give no load, and an upper bound above 100% would only alarm.
  const isInformative = load! > 0 && !(isUpperBound && load! > 1);
  const busy = isInformative ? `, at a load of ${isUpperBound ? "at most " : ""}${wholePercent(load!)}` : "";
  if (isLowerBound)
    return `${size}${busy}. That is only a lower bound, since the servers were seldom full: give --slots if you know it.`;
  return `${size}${waits === "recorded" ? " behind one queue" : ""}${busy}.`;
}

function queueingSentences({ queueingShare, queuedShare, waits, isLowerBound }: RequestDiagnosis): string[] {
  if (queueingShare === null) return [];
  if (queueingShare === 0) return ["None of the latency was queueing."];
  const where = waits === "recorded" ? "the queue that the log records" : "the servers' own queues";
  const share = `${isLowerBound ? "At most " : ""}${wholePercent(queueingShare)}`;
  return [
    `${share} of the latency was queueing: ${wholePercent(queuedShare!)} of the requests waited in ${where}.`,
  ];
}

function modelSentences(diagnosis: RequestDiagnosis): string[] {
  const { latency, models, slots, oneMoreServer, isLowerBound, waits } = diagnosis;
  const model = models[0]!;
  if (!slots) {
    const workers = formatCount(model.machines * model.slots, "worker");
    return [
      `With ${workers}, the most requests in progress at once, the model adds no wait to the logged latency.`,
    ];
  }
  const figures = ({ mean, p99 }: Statistics): string =>
    `a mean of ${timeIn(diagnosis, mean)} and a p99 of ${timeIn(diagnosis, p99)}`;
  const error = Math.max(
    ...(["mean", "p99"] as const).map((key) => Math.abs(model.latency[key] / latency[key] - 1)),
  );
  const gives = `Under ${model.policy} the model gives ${figures(model.latency)}`;
  if (error > FAR)
    return [`${gives}, as much as ${wholePercent(error)} from the log's, so do not rely on it.`];
  const isSound = oneMoreServer && !isLowerBound && waits !== "unknown";
  return [
    `${gives}, within ${Math.max(1, Math.ceil(100 * error))}% of the log's.`,
    ...(isSound ? [`With one more server it gives ${figures(oneMoreServer.latency)}.`] : []),
  ];
}

function modelSection(diagnosis: RequestDiagnosis): Section {
  const { latency, models, oneMoreServer } = diagnosis;
  const cells = (figures: Statistics): string[] => FIGURES.map((key) => timeIn(diagnosis, figures[key]));
  const row = ({ policy, machines, slots, latency: figures }: ModelledService): string[] => [
    `${policy}, ${formatCount(machines)} × ${formatCount(slots)}`,
    ...cells(figures),
  ];
  return {
    title: "Latency",
    text: ["The log beside the model, by policy, servers and slots."],
    table: {
      head: ["", ...FIGURES],
      rows: [["as logged", ...cells(latency)], ...[...models, oneMoreServer ?? []].flat().map(row)],
    },
  };
}

function serverSections(diagnosis: RequestDiagnosis): Section[] {
  const { servers, queueingShare } = diagnosis;
  if (servers.length < 2) return [];
  const rows = servers
    .slice(0, MOST_SERVERS)
    .map(({ name, requests, latency, queueing }) => [
      name,
      formatCount(requests),
      ...[latency, queueing ?? []].flat().map((mean) => timeIn(diagnosis, mean)),
    ]);
  const which =
    servers.length > MOST_SERVERS
      ? `The slowest ${MOST_SERVERS} of ${formatCount(servers.length)}.`
      : "The slowest first.";
  const head = ["server", "requests", "mean latency", ...(queueingShare === null ? [] : ["mean queueing"])];
  return [{ title: "By server", text: [which], table: { head, rows } }];
}

/** The mean of each figure that the log has, in every period. */
export function latencySeries({
  periods,
  queueingShare,
}: RequestDiagnosis): { name: string; values: number[] }[] {
  return [
    { name: "as logged", values: periods.map(({ latency }) => latency) },
    { name: "the model", values: periods.map(({ modelled }) => modelled) },
    ...(queueingShare === null
      ? []
      : [{ name: "queueing", values: periods.map(({ queueing }) => queueing!) }]),
  ];
}

function timeSections(diagnosis: RequestDiagnosis): Section[] {
  const { periods, period } = diagnosis;
  if (periods.length < 3) return [];
  const worst = periods.reduce((a, b) => (b.latency > a.latency ? b : a));
  const peak = `It was highest, at ${timeIn(diagnosis, worst.latency)}, ${timeIn(diagnosis, worst.from - periods[0]!.from)} after the first request.`;
  const text = [`The mean latency in each ${timeIn(diagnosis, period)}. ${peak}`];
  return [{ title: LATENCY_OVER_TIME, text, sparklines: latencySeries(diagnosis) }];
}

function nextSection({ models }: RequestDiagnosis, input: string): Section {
  const { machines, slots, policy } = models[0]!;
  return {
    title: "Next",
    text: [
      "This runs the model. Change --machines, --slots or --policy to try another service.",
      `flowshed run ${input} --machines ${machines} --slots ${slots} --policy ${policy}`,
    ],
  };
}
