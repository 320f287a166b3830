import type { JSX } from "preact";
import type { Setup } from "../../../../machines/setup.ts";
import { formatDuration } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { countRows, fateInWords, resultCaveats, resultRows } from "../../../render/text/difference.ts";
import type { AffectedJob, Side } from "../../../replay/diff/effects.ts";
import { whoDecides } from "../../../replay/diff/who-decides.ts";
import { describeEvent } from "../../../replay/event-words.ts";
import { Card, Key, Scroller } from "../parts.tsx";
import { type Pair, SIDES, tickRatio } from "../state/pair.ts";

/** What `flowshed diff` says of two runs, with each decision and job a click away. */
export function Difference({ pair }: { pair: Pair }): JSX.Element {
  const { same, settings, parting, jobs, summaries, common } = pair.difference;
  const settingRows = settings.map(({ key, values }) => [
    key,
    ...values.map((value) => printable(String(value ?? "none"))),
  ]);
  const decides = parting && whoDecides(parting);
  const isDecision = decides?.includes(true) ?? true;
  const counts = countRows(jobs.counts, pair.names).map((row) => row.join(" "));
  return (
    <Card
      name="difference"
      title="How the two runs differ"
      about={counts.length > 0 ? `Jobs: ${counts.join("; ")}.` : undefined}
    >
      <div class="columns">
        <div>
          <h3>The first {isDecision ? "decision" : "event"} that differs</h3>
          {parting ? (
            SIDES.map((side) => (
              <Parting key={side} pair={pair} side={side} isIdle={isDecision && !decides![side]} />
            ))
          ) : (
            <p>{same ? "None: these are the same run." : "None: the runs decide alike throughout."}</p>
          )}
          {settingRows.length > 0 && <Figures pair={pair} title="Settings" rows={settingRows} />}
        </div>
        <div>
          <Figures pair={pair} title="Results" rows={resultRows(summaries, common)} />
          <p class="hint">{resultCaveats(summaries, common).join(" ")}</p>
        </div>
        {jobs.flowChanged.length + jobs.outcomeChanged.length > 0 && (
          <Scroller label="The jobs most affected">
            <Affected pair={pair} title="Flow changed most" jobs={jobs.flowChanged} hasChange />
            <Affected pair={pair} title="Outcome changed" jobs={jobs.outcomeChanged} />
          </Scroller>
        )}
      </div>
    </Card>
  );
}

const showTimeline = (): void => document.querySelector(".timeline")!.scrollIntoView({ block: "nearest" });

/** `isIdle` is set for a run that decides nothing at the moment when the other does. */
function Parting({ pair, side, isIdle }: { pair: Pair; side: Side; isIdle: boolean }): JSX.Element {
  const run = pair.runs[side];
  const { event, why, state } = pair.difference.parting![side];
  function go(): void {
    const leader = isIdle ? (side === 0 ? 1 : 0) : side;
    const [leading, decision] = [pair.runs[leader], pair.difference.parting![leader].event];
    pair.switchTo(leader);
    if (decision && "job" in decision) {
      leading.zoomToJob(decision.job);
      leading.selectJob(decision.job);
    }
    leading.player.goTo(decision?.seq ?? state.seq);
    // The idle run has followed the other to its moment and its job.
    pair.switchTo(side);
    showTimeline();
  }
  return (
    <button type="button" class="outcome parting" onClick={go}>
      <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
      {event && isIdle ? (
        "It makes no such decision at that moment."
      ) : event ? (
        <span>
          <code>{event.type}</code> at {run.ruler.reading(event.time)}: {describeEvent(event, run.ruler)}
        </span>
      ) : (
        `Its log breaks off after event ${state.seq}.`
      )}
      {why && !isIdle && <span class="hint">{why}</span>}
    </button>
  );
}

function Head({ pair, title, hasChange }: { pair: Pair; title: string; hasChange?: boolean }): JSX.Element {
  return (
    <thead>
      <tr>
        <th scope="col">{title}</th>
        {SIDES.map((side) => (
          <th key={side} scope="col" class="figure">
            <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
          </th>
        ))}
        {hasChange && (
          <th scope="col" class="figure">
            Change
          </th>
        )}
      </tr>
    </thead>
  );
}

function Figures({
  pair,
  title,
  rows,
}: {
  pair: Pair;
  title: string;
  rows: readonly string[][];
}): JSX.Element {
  return (
    <table class={`of-${title.toLowerCase()}`}>
      <Head pair={pair} title={title} />
      <tbody>
        {rows.map(([label, ...cells]) => (
          <tr key={label}>
            <td>{label}</td>
            {SIDES.map((side) => (
              <td key={side} class="figure">
                {cells[side]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Affected({
  pair,
  title,
  jobs,
  hasChange,
}: {
  pair: Pair;
  title: string;
  jobs: readonly AffectedJob[];
  hasChange?: boolean;
}): JSX.Element | null {
  if (jobs.length === 0) return null;
  function open(job: AffectedJob): void {
    pair.openJob(job);
    showTimeline();
  }
  const [first, second] = pair.runs.map(({ recording }) => recording.setup) as [Setup, Setup];
  function change({ fates }: AffectedJob): string {
    const gap =
      (fates[1].flow! / second.resolution) * tickRatio(second, first) * first.resolution - fates[0].flow!;
    return `${gap < 0 ? "−" : "+"}${formatDuration(Math.abs(gap), first.unit)}`;
  }
  return (
    <table class="affected">
      <Head pair={pair} title={title} hasChange={hasChange} />
      <tbody>
        {jobs.map((job) => (
          <tr key={`${job.id} ${job.release}`}>
            <td>
              <button type="button" class="link" tabIndex={-1} onClick={() => open(job)}>
                job {printable(job.id)}
              </button>
            </td>
            {SIDES.map((side) => {
              const fate = job.fates[side];
              return (
                <td key={side} class="figure">
                  {fate.flow === undefined
                    ? fateInWords(fate, pair.runs[side].ruler)
                    : pair.runs[side].amount(fate.flow)}
                </td>
              );
            })}
            {hasChange && <td class="figure change">{change(job)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
