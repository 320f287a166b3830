import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { formatCount } from "../../../base/format.ts";
import { countUpTo } from "../../../base/search.ts";
import { describeEvent, EVENT_TYPES } from "../../../replay/event-words.ts";
import { Card } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import { Changes } from "../shell/current-event.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { viewOf } from "../views/registry.ts";
import { Chip } from "./chips.tsx";
import { JobIdField } from "./job-id-field.tsx";

/** Only this many rows on each side of the cursor exist at a time, and fewer while it is moving. */
const REACH = { still: 60, moving: 5 };
const STILL_AFTER_MS = 400;

const FAMILIES = [...new Set(EVENT_TYPES.map((type) => type.replace(/\..*/, ".")))];
const typesOf = (prefix: string): typeof EVENT_TYPES => EVENT_TYPES.filter((type) => type.startsWith(prefix));

export function Events({ run }: { run: OpenRun }): JSX.Element {
  const filter = useSignal({ type: "", job: "", machine: "" });
  const { store, jobs, setup, namesMachines } = run.recording;
  const matches = useMemo(() => {
    const { type, job } = filter.value;
    const machine = namesMachines && filter.value.machine;
    if (!type && !job && !machine) return undefined;
    const named = job ? jobs.named(job) : undefined;
    const onMachine = machine ? viewOf(run).eventsOn(run.recording, Number(machine), named) : undefined;
    return store.matching({ types: typesOf(type), jobs: named && new Set(named), ...onMachine });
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
      about={matches ? `${formatCount(matches.length)} match` : "Choose one to go there."}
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
        <JobIdField run={run} label="Job id" {...field("job")} />
        {namesMachines && (
          <input
            type="number"
            min={0}
            max={setup.machines - 1}
            aria-label="Machine number"
            placeholder={run.machineTitle}
            {...field("machine")}
          />
        )}
      </div>
      {matches?.length === 0 ? (
        <p class="empty">No event matches.</p>
      ) : (
        <EventList run={run} matches={matches} />
      )}
    </Card>
  );
}

/** Lists the events around the cursor, from `matches` if it is given and otherwise from the whole run. */
function EventList({ run, matches }: { run: OpenRun; matches: readonly number[] | undefined }): JSX.Element {
  const { seq: now } = run.player.cursor.value;
  const length = matches?.length ?? run.recording.store.length;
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

  const list = useRovingTabindex<HTMLOListElement>({ items: ".row, .link" });
  useLayoutEffect(() => {
    const row = list.current!.querySelector<HTMLElement>(".middle")!;
    // Rows are reused, so the focus would otherwise be left on some other event.
    if (list.current!.contains(document.activeElement))
      row.querySelector("button")!.focus({ preventScroll: true });
    list.current!.scrollTop = row.offsetTop - (list.current!.clientHeight - row.offsetHeight) / 2;
  }, [middle, matches, reach, run]);

  function pager(label: string, to: number): JSX.Element {
    const turn = (): void => {
      paged.value = { middle: to, now, matches, run };
    };
    return (
      <li>
        <button type="button" class="link" tabIndex={-1} onClick={turn}>
          {label}
        </button>
      </li>
    );
  }
  return (
    <ol class="scroll" aria-label="Events" ref={list}>
      {first > 0 && pager(`${formatCount(first)} earlier`, first)}
      {Array.from({ length: beyond - first }, (_, row) => {
        const index = first + row;
        const tense = index === current ? "current" : index > current ? "future" : "past";
        return (
          <EventRow
            key={index - middle}
            run={run}
            seq={matches?.[index] ?? index}
            className={index === middle ? `${tense} middle` : tense}
          />
        );
      })}
      {beyond < length && pager(`${formatCount(length - beyond)} later`, beyond - 1)}
    </ol>
  );
}

function EventRow({ run, seq, className }: { run: OpenRun; seq: number; className: string }): JSX.Element {
  const event = run.listedAt(seq);
  return (
    <li class={className} data-type={event.type}>
      <button
        type="button"
        class="row"
        tabIndex={-1}
        aria-current={className.startsWith("current")}
        title={`Go to event ${seq}`}
        onClick={() => run.player.goTo(seq)}
      >
        <code>{event.type}</code>
        <time>{run.ruler.reading(event.time)}</time>
        <span>{describeEvent(event, run.ruler)}</span>
      </button>
      {seq === run.player.seq.value && !run.player.isPlaying.value && <Changes run={run} />}
      {"job" in event && <Chip run={run} job={event.job} />}
    </li>
  );
}
