import type { JSX } from "preact";
import { printable } from "../../../base/printable.ts";
import { countRows, fateInWords, resultCaveats, resultRows } from "../../../render/text/difference.ts";
import type { AffectedJob, Side } from "../../../replay/diff/effects.ts";
import { describeEvent } from "../../../replay/event-words.ts";
import { Card, Key, Scroller } from "../parts.tsx";
import { type Pair, SIDES } from "../state/pair.ts";

/** What `flowshed diff` says of two runs, with each decision and job a click away. */
export function Difference({ pair }: { pair: Pair }): JSX.Element {
  const { same, settings, parting, jobs, summaries, common } = pair.difference;
  const settingRows = settings.map(({ key, values }) => [
    key,
    ...values.map((value) => printable(String(value ?? "none"))),
  ]);
  const counts = countRows(jobs.counts, pair.names).map((row) => row.join(" "));
  return (
    <Card
      name="difference"
      title="How the two runs differ"
      about={counts.length > 0 ? `Jobs: ${counts.join("; ")}.` : undefined}
    >
      <div class="columns">
        <div>
          <h3>The first decision that differs</h3>
          {parting ? (
            SIDES.map((side) => <Parting key={side} pair={pair} side={side} />)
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
            <Affected pair={pair} title="Flow changed most" jobs={jobs.flowChanged} />
            <Affected pair={pair} title="Outcome changed" jobs={jobs.outcomeChanged} />
          </Scroller>
        )}
      </div>
    </Card>
  );
}

const showTimeline = (): void => document.querySelector(".timeline")!.scrollIntoView({ block: "nearest" });

function Parting({ pair, side }: { pair: Pair; side: Side }): JSX.Element {
  const run = pair.runs[side];
  const { event, why, state } = pair.difference.parting![side];
  function go(): void {
    pair.switchTo(side);
    if (event && "job" in event) {
      run.zoomToJob(event.job);
      run.selectJob(event.job);
    }
    run.player.goTo(event?.seq ?? state.seq);
    showTimeline();
  }
  return (
    <button type="button" class="outcome parting" onClick={go}>
      <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
      {event ? (
        <span>
          <code>{event.type}</code> at {run.ruler.reading(event.time)}: {describeEvent(event, run.ruler)}
        </span>
      ) : (
        `Its log breaks off after event ${state.seq}.`
      )}
      {why && <span class="hint">{why}</span>}
    </button>
  );
}

function Head({ pair, title }: { pair: Pair; title: string }): JSX.Element {
  return (
    <thead>
      <tr>
        <th scope="col">{title}</th>
        {SIDES.map((side) => (
          <th key={side} scope="col" class="figure">
            <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
          </th>
        ))}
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
    <table>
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
}: {
  pair: Pair;
  title: string;
  jobs: readonly AffectedJob[];
}): JSX.Element | null {
  if (jobs.length === 0) return null;
  function open(job: AffectedJob): void {
    pair.openJob(job);
    showTimeline();
  }
  return (
    <table class="affected">
      <Head pair={pair} title={title} />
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
                  {fate.flow === undefined ? fateInWords(fate) : pair.runs[side].amount(fate.flow)}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
