import { isOwn, POLICIES } from "../../../machines/policies.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { clientsInWords } from "../../analysis/wording/requests.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import { shellWord } from "../../base/shell-word.ts";
import type { Advice, RecordCheck } from "../../studies/advise/advice.ts";
import type { Lever } from "../../studies/advise/lever.ts";
import { addsFailures, isDisputedHarm } from "../../studies/advise/levers.ts";
import { type Outline, type Section, under } from "../outline.ts";
import { describeCluster } from "../text/summary.ts";
import { causeInWords } from "./cause.ts";
import { wordsFor } from "./models.ts";
import { payerSections } from "./payers.ts";
import { sheddingSections } from "./shedding.ts";
import { targetSection } from "./target.ts";
import { verdictOn } from "./verdict.ts";
import {
  elsewhereInWords,
  FIGURE_NAMES,
  figureFormat,
  jobNoun,
  jobsIn,
  machinesIn,
  modelName,
  signed,
  timeFormat,
} from "./words.ts";

const STATISTICS = ["mean", "p50", "p95", "p99"] as const;

const DISPUTED_HARM = "A harm that only one model finds may not be real, here or in the tables below.";

/** Whatever a reader of the change alone would miss. */
function remarkOn(lever: Lever): string {
  if (addsFailures(lever)) return `${formatShare(lever.failedShare)} fail`;
  if (lever.recovery === "collapsed") return "collapses";
  if ([lever.statedChange ?? 0, ...lever.interval].every((change) => change === 0)) return "no change";
  if (isDisputedHarm(lever)) return lever.otherEnd ? "models differ" : "fit alone";
  if (lever.outcome === "unclear") return "may be nothing";
  if (lever.outcome === "harms") return "worse";
  return lever.sentElsewhere ? "loses work" : "";
}

function leverSections(advice: Advice): Section[] {
  const { levers, fitted, machines } = advice;
  const [first] = levers;
  if (!first) return [];
  const [format, time] = [figureFormat(advice, first), timeFormat(advice)];
  const { figure } = first;
  const columns: [string, (lever: Lever) => string][] = [
    [fitted ? "cautious" : "change", ({ change }) => signed(change)],
    ["95% interval", ({ interval }) => interval.map(signed).join(" to ")],
    fitted
      ? ["hopeful", ({ statedChange }) => (statedChange === undefined ? "untried" : signed(statedChange))]
      : ["after", ({ after }) => format(after)],
  ];
  if (figure === "failedShare")
    columns.push(["p99", ({ value, latency }) => (value < 1 ? time(latency!) : "")]);
  return [
    {
      title: "Levers",
      text: [
        `Each alone: the change in the ${FIGURE_NAMES[figure]} from today's ${machinesIn(advice, machines)}.${figure === "failedShare" ? " The p99 is the latency of those that succeed." : ""}`,
        ...(levers.some(isDisputedHarm) ? [DISPUTED_HARM] : []),
      ],
      table: {
        head: ["lever", ...columns.map(([name]) => name), ""],
        rows: levers.map((lever) => [
          lever.label,
          ...columns.map(([, cell]) => cell(lever)),
          remarkOn(lever),
        ]),
      },
    },
  ];
}

function modelSection(advice: Advice): Section {
  const { unshed, policy, why, fitted, record, levers, resampled } = advice;
  const { name } = unshed.policy;
  const shed = levers.find(({ sentElsewhere, failedShare }) => sentElsewhere && failedShare > 0);
  const blocks = resampled.areWeeks
    ? formatCount(resampled.blocks, "week")
    : `${formatCount(resampled.blocks, "equal block")} of ${jobNoun(advice)}s`;
  const text = [
    `${jobsIn(advice)} on ${describeCluster(unshed)}, ${formatShare(unshed.offeredLoad)} offered load. ` +
      `Since ${why}, the model is ${wordingOf(unshed.policy).cluster} under the policy ${policy}${isOwn(name) ? "" : `, which ${POLICIES[name].does}`}.`,
    unshed.clients && `Clients: ${clientsInWords(unshed.clients, unshed.unit).join(", ")}.`,
    fitted &&
      'The stated model has only the rules that you gave. The fitted site adds the limits, downtime and delays that the record shows. "Cautious" is whichever gains less, and "hopeful" the other; limits that were only inferred are untried in the stated model.',
    levers.length > 0 &&
      `Each change is over the same ${jobNoun(advice)}s before and after. Its interval comes from resampling ${blocks}. It shows how much the result depends on the period, and not how wrong the model may be${fitted ? " or how far the fit's random delays move it" : ""}.`,
    shed &&
      `As a lever, shedding sends ${elsewhereInWords(advice, shed)}, in ${modelName(advice, shed.model)}.`,
  ];
  return {
    title: "The model",
    text: text.filter((paragraph) => typeof paragraph === "string"),
    table: record ? recordTable(advice, record) : undefined,
  };
}

function recordTable(advice: Advice, { jobs, recorded, simulated }: RecordCheck): Section["table"] {
  const { fitted, unshed } = advice;
  const cells = (waits: RecordCheck["recorded"]): string[] =>
    STATISTICS.map((key) => timeFormat(advice)(waits[key]));
  const scope = jobs < unshed.jobs.arrived ? ` of ${formatCount(jobs, "recorded job")}` : "";
  return {
    head: ["", ...under(`today's waits${scope}`, STATISTICS)],
    rows: [
      ["recorded", ...cells(recorded)],
      ...(fitted ? [["fitted site", ...cells(fitted.wait)]] : []),
      [fitted ? "stated model" : "simulated", ...cells(simulated)],
    ],
  };
}

function commandSections(advice: Advice): Section[] {
  const { levers, target, fitted, headroom, spike } = advice;
  const inModel = (purpose: string, model: Lever["model"]): string =>
    fitted ? `${purpose}, in ${modelName(advice, model)}` : purpose;
  const sized = [
    ...(target?.counts ?? []).map((count) => [inModel("the safe count", count.model), count] as const),
    ...(target ? [[inModel("the count with shedding", "stated"), target.withShedding] as const] : []),
  ];
  const runs = [
    ...sized.flatMap(([purpose, size]) => (size.machines === null ? [] : { purpose, args: size.args })),
    ...levers.map(({ label, model, args }) => ({ purpose: inModel(label, model), args })),
    ...(headroom ? [{ purpose: "the most demand", args: headroom.args }] : []),
    ...(spike?.added ? [{ purpose: "the spike", args: spike.args }] : []),
  ];
  const commands = runs.map(({ purpose, args }) => ({
    purpose,
    command: ["flowshed", ...args.filter((word) => word !== "--json")].map(shellWord).join(" "),
  }));
  return commands.length > 0
    ? [{ title: "To repeat", text: ["Each command makes one of these runs again."], commands }]
    : [];
}

export function adviceOutline(advice: Advice): Outline {
  const { cause, target, notes, notices } = advice;
  const said = cause?.kind === "requests" ? cause.caveats : [];
  return {
    subject: cause ? causeInWords(cause) : wordsFor(advice).today(advice.unshed, timeFormat(advice)),
    verdict: verdictOn(advice),
    sections: [
      ...(target ? [targetSection(advice, target)] : []),
      ...leverSections(advice),
      ...payerSections(advice),
      modelSection(advice),
      ...sheddingSections(advice),
      ...commandSections(advice),
    ],
    caveats: [...notes, ...notices.filter((notice) => !said.includes(notice))],
  };
}
