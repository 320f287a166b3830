import type {
  JobArrived,
  JobCompleted,
  JobDispatched,
  RunEvent,
  WorkStarted,
} from "../../../machines/events.ts";
import { detailsOf } from "../../../machines/job-details.ts";
import { arrivalSeal, lineOf } from "../format.ts";
import { LAYOUT_OF, type Layout, LINE_END, NO_PHRASE, phrasesOf, SEAL, SEQ, TIME } from "./layout.ts";
import type { Notepad } from "./notes.ts";
import type { Phrase } from "./phrase.ts";

const ARRIVED = phrasesOf("job.arrived");
const DISPATCHED = phrasesOf("job.dispatched");
const STARTED = phrasesOf("work.started");
const COMPLETED = phrasesOf("job.completed");

/**
 * Takes an event down as the notes for its line. The four events that every job has are spelt out, which is
 * three times as quick as following their layouts.
 */
export function takeDown(event: RunEvent, pad: Notepad): void {
  pad.reserveLine();
  switch (event.type) {
    case "work.started":
      started(event, pad);
      break;
    case "job.arrived":
      arrived(event, pad);
      break;
    case "job.dispatched":
      dispatched(event, pad);
      break;
    case "job.completed":
      completed(event, pad);
      break;
    case "run.started":
      // The line's end supplies the closing brace.
      pad.text(NO_PHRASE, lineOf(event).slice(0, -1));
      break;
    default:
      byLayout(event, LAYOUT_OF.get(event.type)!, pad);
      if (event.type === "run.ended") pad.lastSeq = event.seq;
  }
  pad.bare(LINE_END);
}

function envelope(seq: number, time: number, tag: Phrase, pad: Notepad): void {
  pad.whole(SEQ, seq);
  pad.whole(TIME, time);
  pad.bare(tag);
}

function arrived(event: JobArrived, pad: Notepad): void {
  if (detailsOf(event)) byLayout(event, LAYOUT_OF.get(event.type)!, pad);
  else {
    envelope(event.seq, event.time, ARRIVED.tag, pad);
    pad.whole(ARRIVED.job, event.job);
    pad.value(ARRIVED.id, event.id);
    pad.value(ARRIVED.size, event.size);
    pad.value(ARRIVED.weight, event.weight);
    pad.value(ARRIVED.machines, event.machines);
  }
  pad.whole(SEAL, arrivalSeal(event));
}

function dispatched(event: JobDispatched, pad: Notepad): void {
  envelope(event.seq, event.time, DISPATCHED.tag, pad);
  pad.whole(DISPATCHED.job, event.job);
  pad.whole(DISPATCHED.machine, event.machine);
  pad.value(DISPATCHED.class, event.class);
  pad.value(DISPATCHED.cost, event.cost);
  pad.whole(DISPATCHED.backlog, event.backlog);
  pad.value(DISPATCHED.service, event.service);
}

function started(event: WorkStarted, pad: Notepad): void {
  envelope(event.seq, event.time, STARTED.tag, pad);
  pad.whole(STARTED.job, event.job);
  pad.whole(STARTED.machine, event.machine);
}

function completed(event: JobCompleted, pad: Notepad): void {
  envelope(event.seq, event.time, COMPLETED.tag, pad);
  pad.whole(COMPLETED.job, event.job);
  pad.whole(COMPLETED.machine, event.machine);
  pad.whole(COMPLETED.flow, event.flow);
  pad.value(COMPLETED.weight, event.weight);
}

/** By `for…in`, which reaches the fields of events of many shapes much sooner than their names do. */
function byLayout(event: RunEvent, { tag, fields }: Layout, pad: Notepad): void {
  let next = 0;
  for (const name in event) {
    const value: unknown = event[name as keyof RunEvent];
    if (name === "seq") pad.whole(SEQ, value as number);
    else if (name === "time") pad.whole(TIME, value as number);
    else if (name === "type") pad.bare(tag);
    else if (value !== undefined) {
      while (fields[next]!.name !== name) next++;
      pad.value(fields[next++]!.key, value);
    }
  }
}
