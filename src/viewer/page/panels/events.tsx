import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { JobArrived } from "../../../../machines/events.ts";
import { formatCount } from "../../../base/format.ts";
import { describeEvent, EVENT_TYPES } from "../../../replay/event-words.ts";
import { listed } from "../../../replay/listing.ts";
import { countUpTo } from "../../model/search.ts";
import { Card } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Chip } from "./chips.tsx";

/** Only this many rows on each side of the cursor exist at a time, and fewer while it is moving. */
const REACH = { still: 60, moving: 8 };
const STILL_AFTER_MS = 400;

const FAMILIES = [...new Set(EVENT_TYPES.map((type) => type.replace(/\..*/, ".")))];
const typesOf = (prefix: string): typeof EVENT_TYPES => EVENT_TYPES.filter((type) => type.startsWith(prefix));

export function Events({ run }: { run: OpenRun }): JSX.Element {
  const filter = useSignal({ type: "", job: "", machine: "" });
  const { tape, jobs, setup } = run.recording;
  const matches = useMemo(() => {
    const { type, job, machine } = filter.value;
    if (!type && !job && !machine) return undefined;
    return tape.matching({
      types: typesOf(type),
      jobs: job ? new Set(jobs.named(job)) : undefined,
      machine: machine ? Number(machine) : undefined,
    });
  }, [run, filter.value]);
  const field = (name: keyof typeof filter.value): { value: string; onInput: (event: Event) => void } => ({
    value: filter.value[name],
    onInput({ currentTarget }) {
      filter.value = { ...filter.value, [name]: (currentTarget as HTMLInputElement).value };
    },
  });

  return (
    <Card
      name="events"
      title="Events"
      about={matches ? `${formatCount(matches.length)} match` : "Click one to go there."}
    >
      <div class="filters">
        <select aria-label="Event type" {...field("type")}>
          <option value="">All types</option>
          {FAMILIES.map((family) => (
            <optgroup key={family} label={family.slice(0, -1)}>
              <option value={family}>{family}*</option>
              {typesOf(family).map((type) => (
                <option key={type}>{type}</option>
              ))}
            </optgroup>
          ))}
        </select>
        <input type="search" aria-label="Job id" placeholder="Job id" {...field("job")} />
        <input
          type="number"
          min={0}
          max={setup.machines - 1}
          aria-label="Machine number"
          placeholder="Machine"
          {...field("machine")}
        />
      </div>
      {matches?.length === 0 ? (
        <p class="empty">No event matches.</p>
      ) : (
        <EventList run={run} matches={matches} />
      )}
    </Card>
  );
}

/** The events about the cursor. Without `matches`, all of them. */
function EventList({ run, matches }: { run: OpenRun; matches: readonly number[] | undefined }): JSX.Element {
  const { seq: now } = run.player.cursor.value;
  const length = matches?.length ?? run.recording.tape.length;
  const current = matches ? countUpTo(matches, now) - 1 : now;
  // Paging away from the cursor lasts until the cursor or the filter changes.
  const paged = useSignal({ middle: 0, now: -1, matches, run });
  const isPaged = paged.value.now === now && paged.value.matches === matches && paged.value.run === run;
  const middle = isPaged ? paged.value.middle : Math.max(current, 0);
  const [restingAt, setRestingAt] = useState(now);
  useEffect(() => {
    const timer = setTimeout(() => setRestingAt(now), STILL_AFTER_MS);
    return () => clearTimeout(timer);
  }, [now]);
  const reach = (restingAt === now && !run.player.isPlaying.value) || isPaged ? REACH.still : REACH.moving;
  const [first, beyond] = [Math.max(middle - reach, 0), Math.min(middle + reach + 1, length)];

  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const row = list.current!.querySelector<HTMLElement>(".middle")!;
    list.current!.scrollTop = row.offsetTop - (list.current!.clientHeight - row.offsetHeight) / 2;
  }, [middle, matches, reach]);

  function pager(label: string, to: number): JSX.Element {
    const turn = (): void => {
      paged.value = { middle: to, now, matches, run };
    };
    return (
      <li>
        <button type="button" class="link" onClick={turn}>
          {label}
        </button>
      </li>
    );
  }
  return (
    <ol class="scroll" ref={list}>
      {first > 0 && pager(`${formatCount(first)} earlier`, first)}
      {Array.from({ length: beyond - first }, (_, row) => {
        const index = first + row;
        const tense = index === current ? "current" : index > current ? "future" : "past";
        return (
          <EventRow
            key={index - middle}
            run={run}
            seq={matches?.[index] ?? index}
            mood={index === middle ? `${tense} middle` : tense}
          />
        );
      })}
      {beyond < length && pager(`${formatCount(length - beyond)} later`, beyond - 1)}
    </ol>
  );
}

function EventRow({ run, seq, mood }: { run: OpenRun; seq: number; mood: string }): JSX.Element {
  const { tape, jobs } = run.recording;
  const raw = tape.at(seq);
  // All that `listed` wants of a state is the setup, and the job's arrival for its id.
  const arriving = "job" in raw ? (tape.at(jobs.arrivalSeq[raw.job]!) as JobArrived) : undefined;
  const event = listed({ ...run.player.moment.peek().state, arriving }, raw, run.ruler);
  return (
    <li class={mood} data-type={event.type}>
      <button type="button" class="row" title={`Go to event ${seq}`} onClick={() => run.player.goTo(seq)}>
        <code>{event.type}</code>
        <time>{event.time}</time>
        <span>{describeEvent(event)}</span>
      </button>
      {"job" in event && <Chip run={run} job={event.job} />}
    </li>
  );
}
