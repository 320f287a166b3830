import { formatCount } from "../../base/format.ts";
import type { Advice } from "../../studies/advise/advice.ts";
import type { GroupEffect, Lever } from "../../studies/advise/lever.ts";
import { LEAST_GAIN } from "../../studies/advise/options.ts";
import { latencyOf } from "../../studies/advise/pairing.ts";
import { type Section, under } from "../outline.ts";
import { groupLabel } from "../text/payers.ts";
import { changeBetween, figureFormat, jobNoun, listOf, machinesIn, timeFormat } from "./words.ts";

/** A user with fewer jobs than this is named as the hardest hit only if no other pays. */
const FEW_JOBS = 10;

type Change = Pick<GroupEffect, "before" | "after">;

const pays = ({ before, after }: Change): boolean => after > (1 + LEAST_GAIN) * before;
const gains = ({ before, after }: Change): boolean => after < (1 - LEAST_GAIN) * before;

function hardestHit({ users }: Lever): GroupEffect | undefined {
  const payers = users.filter(pays);
  return payers.find(({ jobs }) => jobs >= FEW_JOBS) ?? payers[0];
}

const timeName = ({ figure }: Lever): string => (figure === "wait.mean" ? "wait" : "latency");

const groupFigure = (lever: Lever): string =>
  lever.figure === "failedShare" ? "failed share" : `mean ${timeName(lever)}`;

/** Where requests fail, few may succeed in both runs, so each run's own p99 is given, as in the table of levers. */
function tailOf({ unshed }: Advice, lever: Lever): [name: string, tail: Change] {
  const { figure, p99, longest, latency } = lever;
  if (figure === "failedShare")
    return ["p99 latency of those that succeed", { before: latencyOf(unshed).p99, after: latency! }];
  return pays(p99) ? [`p99 ${timeName(lever)}`, p99] : [`longest ${timeName(lever)}`, longest];
}

/** What a lever's mean hides. */
export function payersInWords(advice: Advice, lever: Lever): string {
  const { users, lengths } = lever;
  const [format, time] = [figureFormat(advice, lever), timeFormat(advice)];
  const move = ({ before, after }: Change, as = format): string => `${as(before)} to ${as(after)}`;
  const [user, length] = [hardestHit(lever), lengths.findLast(pays)];
  const [tailName, tail] = tailOf(advice, lever);
  const payers = [
    length && `${length.name} of ${jobNoun(advice)}s by run time (${move(length)})`,
    user &&
      `${users.filter(pays).length} of ${formatCount(users.length, "user")}, most of all ${groupLabel("user", user.name)} (${move(user)})`,
  ].filter((words) => words !== undefined);
  const who =
    payers.length > 0
      ? `Who pays, in ${groupFigure(lever)}: ${listOf(payers)}.`
      : `Neither short nor long ${jobNoun(advice)}s are worse off on average${users.length > 0 ? ", nor is any user" : ""}.`;
  return pays(tail) ? `${who} The ${tailName} grows from ${move(tail, time)}.` : who;
}

/** Who gains and who pays under each lever, by length of job and by user. */
export function payerSections(advice: Advice): Section[] {
  const { levers, fitted, machines } = advice;
  const [first] = levers;
  if (!first) return [];
  const [format, time] = [figureFormat(advice, first), timeFormat(advice)];
  const nameOf = ({ label, model }: Lever): string => (fitted && model === "stated" ? `${label} *` : label);
  const run = `Each row is that lever's run against today's ${machinesIn(advice, machines)}${fitted ? ", under the fitted site or, with *, the stated model" : ""}.${levers.some(({ sentElsewhere }) => sentElsewhere) ? " Jobs that are sent away are left out." : ""}`;
  const classes = levers.reduce(
    (most, { lengths }) => (lengths.length > most.length ? lengths : most),
    first.lengths,
  );
  const byLength: Section = {
    title: `By length of ${jobNoun(advice)}`,
    text: [
      `The change in the ${groupFigure(first)} of the shortest half, the next 40% and 9%, and the longest 1%. ${run}`,
    ],
    table: {
      head: [
        "lever",
        ...under(
          "run time up to",
          classes.map(({ upTo }) => time(upTo)),
        ),
        ...under("longest", [timeName(first)]),
      ],
      rows: levers.map((lever) => [
        nameOf(lever),
        ...[...classes.map(({ name }) => lever.lengths.find((one) => one.name === name)), lever.longest].map(
          (group) => (group ? changeBetween(group.before, group.after) : "none left"),
        ),
      ]),
    },
  };
  const byUser: Section = {
    title: "By user",
    text: [
      `Of ${formatCount(Math.max(...levers.map(({ users }) => users.length)), "user")}, those whose ${groupFigure(first)} moves by over 5%. The hardest hit has ${FEW_JOBS} jobs or more, if any such user pays. ${run}`,
    ],
    table: {
      head: ["lever", "gain", "pay", ...under("hardest hit", ["who", "before", "after"])],
      rows: levers.map((lever) => {
        const user = hardestHit(lever);
        return [
          nameOf(lever),
          ...[gains, pays].map((test) => formatCount(lever.users.filter(test).length)),
          ...(user
            ? [groupLabel("user", user.name), format(user.before), format(user.after)]
            : ["nobody", "", ""]),
        ];
      }),
    },
  };
  return first.users.length > 1 ? [byLength, byUser] : [byLength];
}
