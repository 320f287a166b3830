import type { JSX } from "preact";
import { describePolicy } from "../../../analysis/wording/vocabulary.ts";
import { printable } from "../../../base/printable.ts";
import { describeCluster } from "../../../render/text/summary.ts";
import { attributed } from "../../../studies/compare/notes.ts";
import { headlineFigures } from "../../headline.ts";
import { slowestJob } from "../../model/job-query.ts";
import { changesInWords } from "../../model/run-names.ts";
import { caveatsOf } from "../../result.ts";
import { goToStep } from "../lessons/tour.tsx";
import { SegmentedControl } from "../parts.tsx";
import { menuEntryOf } from "../policies.ts";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { OpenRun } from "../state/open-run.ts";
import { type Pair, SIDES } from "../state/pair.ts";
import type { Session } from "../state/session.ts";

const CUSTOM =
  "A custom policy made this run. The page shows its events, but cannot run it again: choose a built-in policy to run the same jobs.";

interface Props {
  readonly session: Session;
  readonly run: OpenRun;
  readonly pair?: Pair;
}

/** What the run is and what it came to. A shipped scenario keeps its description whatever is changed. */
export function Headline({ session, run, pair }: Props): JSX.Element {
  const { summary, input } = run;
  const shipped = session.launch.scenarios.find(({ name }) => name === input.source.shipped);
  const [title, story] = shipped?.about ?? [
    `${printable(input.source.name)}, on ${describeCluster(summary)}`,
  ];
  const entry = menuEntryOf(summary.policy);
  const policy = `${describePolicy(summary)}${entry ? `, which ${entry.does}` : ""}`;
  const changes = changesInWords(run);
  const said = ({ summary, notices }: OpenRun): string[] =>
    caveatsOf(summary, menuEntryOf(summary.policy) ? notices : [CUSTOM, ...notices]);
  const caveats = pair
    ? attributed(SIDES.map((side) => [pair.names[side], said(pair.runs[side])]))
    : said(run);
  return (
    <>
      <div class={shipped ? "headline with-story" : "headline"}>
        <div>
          <h1 tabIndex={-1}>{title?.replace(/\.$/, "")}</h1>
          {shipped && <p>{story}</p>}
          {!shipped && <p>Policy {policy}.</p>}
          {shipped && !run.isAsWritten && (
            <p class="changed">
              This run differs from the scenario described above{changes && `, by ${changes}`}. It is on{" "}
              {describeCluster(summary)} under {policy}.
            </p>
          )}
          {pair ? <PairTools session={session} pair={pair} /> : <NextSteps session={session} run={run} />}
        </div>
        <Figures run={run} />
      </div>
      {caveats.length > 0 && (
        <ul class="notices" aria-label="Notices">
          {caveats.map((caveat) => (
            <li key={caveat}>{caveat}</li>
          ))}
        </ul>
      )}
    </>
  );
}

function Figures({ run }: { run: OpenRun }): JSX.Element {
  return (
    <dl>
      {headlineFigures(run.summary).map(({ name, text, means, longest }) => (
        <div key={name} title={means}>
          <dt>{name}</dt>
          <dd>
            {longest && run.summary.jobs.completed > 0 ? (
              <button
                type="button"
                class="link"
                title="Open that job"
                aria-label={`${text}: open the job with the longest ${longest}`}
                onClick={() => run.openJob(slowestJob(run.recording.jobs, longest))}
              >
                {text}
              </button>
            ) : (
              text
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function PairTools({ session, pair }: { session: Session; pair: Pair }): JSX.Element {
  return (
    <div class="next-steps">
      <span class="hint">The figures and panels show</span>
      <SegmentedControl
        label="The run shown"
        value={pair.side.value === 0 ? "first" : "second"}
        options={{ first: pair.names[0], second: pair.names[1] }}
        onChoose={(side) => pair.switchTo(side === "first" ? 0 : 1)}
      />
      <button type="button" class="link" onClick={() => session.setBeside()}>
        Back to one run
      </button>
    </div>
  );
}

/** What a scenario's lesson suggests doing next. */
function NextSteps({ session, run }: Props): JSX.Element {
  const { look, tour, beside = [], change } = run.lesson ?? {};
  const own = menuEntryOf(run.summary.policy)?.spec;
  const asWritten = (): void => session.open({ scenario: run.input.source.shipped, choices: {} });
  const startTour = (): void => goToStep(run, 1);
  const offers: Record<string, (() => void) | false | undefined> = {
    "Take the tour": tour && run.tour.value === undefined && (run.isAsWritten ? startTour : asWritten),
    "Back to the scenario as written":
      run.input.source.shipped !== undefined && !run.isAsWritten && asWritten,
    ...Object.fromEntries(
      beside.map((spec) => [`Set ${spec} beside it`, spec !== own && (() => session.setBeside(spec))]),
    ),
    ...(change && { [change.label]: run.isAsWritten && (() => session.choose(change.choices)) }),
  };
  return (
    <div class="next-steps" ref={useRovingTabindex<HTMLDivElement>({ isRow: true })}>
      {look && <span>{look}</span>}
      {Object.entries(offers).map(
        ([label, act]) =>
          act && (
            <button key={label} type="button" class="link" tabIndex={-1} onClick={act}>
              {label}
            </button>
          ),
      )}
    </div>
  );
}
