import type { Choices } from "../../worker/protocol.ts";
import type { OpenRun } from "./open-run.ts";

// The URL's fragment holds the input, the user's choices and their place in the run:
// #scenario=storm&policy=b&seq=120&t=31.5&machine=2&job=17

const PLACE_KEYS = ["seq", "t", "machine", "job", "nth", "from", "to"];

export interface Address {
  readonly scenario?: string;
  /** The name of a file that was dropped in, which a URL cannot bring back. */
  readonly file?: string;
  readonly choices: Choices;
  readonly place: Place;
}

export type Place = Readonly<Record<string, string | undefined>>;

export function parseAddress(hash: string): Address {
  const { scenario, file, ...rest } = Object.fromEntries(new URLSearchParams(hash.slice(1)));
  const part = (isPlace: boolean): Choices =>
    Object.fromEntries(Object.entries(rest).filter(([key]) => PLACE_KEYS.includes(key) === isPlace));
  return { scenario, file, choices: part(false), place: part(true) };
}

export function formatAddress({ scenario, file, choices, place }: Address): string {
  const given = Object.entries({ scenario, file, ...choices, ...place }).filter(
    ([, text]) => text !== undefined,
  );
  return `#${new URLSearchParams(given as string[][])}`;
}

export function placeIn({ player, ruler, recording: { jobs }, times, job, machine }: OpenRun): Place {
  const { seq, tick } = player.cursor.value;
  const { from, to } = times.shown.value;
  const clock = (at: number): string => String(ruler.timeAt(at));
  const id = job.value === undefined ? undefined : jobs.id[job.value]!;
  const nth = id === undefined ? 0 : jobs.named(id).indexOf(job.value!);
  return {
    seq: String(seq),
    t: clock(tick),
    machine: String(machine.value),
    job: id,
    nth: nth > 0 ? String(nth + 1) : undefined,
    ...(!times.isWhole && { from: clock(Math.floor(from)), to: clock(Math.ceil(to)) }),
  };
}

/** Whatever the place leaves out or gets wrong keeps its default. The cursor's is the greatest backlog. */
export function goToPlace(run: OpenRun, place: Place): void {
  const { player, ruler, recording, times } = run;
  const numberAt = (key: string): number | undefined =>
    place[key] && Number.isFinite(Number(place[key])) ? Number(place[key]) : undefined;
  const [seq, t, machine, nth = 1, from, to] = ["seq", "t", "machine", "nth", "from", "to"].map(numberAt);

  if (seq !== undefined) player.seek(seq, ruler.tickAt(t ?? 0));
  else if (t !== undefined) player.seekTime(ruler.tickAt(t));
  else player.seekTime(recording.tape.timeOf(recording.backlog.peakSeq));

  run.selectJob(place.job === undefined ? undefined : recording.jobs.named(place.job)[nth - 1]);
  if (machine !== undefined && machine in recording.schedule.work) run.machine.value = machine;
  if (from === undefined || to === undefined) times.reset();
  else times.show(ruler.tickAt(from), ruler.ticks(to - from));
}
