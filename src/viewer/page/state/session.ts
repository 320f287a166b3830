import { batch, effect, signal } from "@preact/signals";
import { digestOf, type Launch, type LaunchInput } from "../../launch.ts";
import { Recording } from "../../model/recording.ts";
import { type Choices, ONE_AT_A_TIME, type Source, type Task } from "../../worker/protocol.ts";
import { type Address, formatAddress, goToPlace, type Place, parseAddress, placeIn } from "./address.ts";
import { Errand } from "./errand.ts";
import { OpenRun } from "./open-run.ts";

/** A source, and how the URL names it. The command's own input needs no name. */
export interface Opened extends Pick<Address, "scenario" | "file"> {
  readonly source: Source;
}

const DRIFT =
  "This browser simulated the report's jobs to a slightly different result than the run that wrote it.";

const UNREACHABLE = {
  problem: "The file could not be fetched.",
  remedy: "Check that the file is still there, and that flowshed view is still running.",
};

/** What the page has open, and the means to open something else or run it again. */
export class Session {
  readonly opened = signal<Opened | undefined>(undefined);
  readonly choices = signal<Choices>({});
  /** While the same input runs again, the run before. */
  readonly run = signal<OpenRun | undefined>(undefined);
  readonly errand = new Errand();
  private last: { readonly opened: Opened; readonly run: OpenRun } | undefined;

  constructor(readonly launch: Launch) {}

  /** Opens what the URL names, and from then on keeps the two in step. */
  start(): void {
    this.follow(parseAddress(location.hash));
    // By the time the event comes, our own update may have replaced the URL that the user asked for.
    addEventListener("hashchange", ({ newURL }) => this.follow(parseAddress(new URL(newURL).hash)));
    effect(() => {
      const [opened, choices, run] = [this.opened.value, this.choices.value, this.run.value];
      if (!opened || this.errand.isBusy.value) return undefined;
      // Browsers ration changes to the URL, so it waits for these to come to rest.
      void [run?.player.cursor.value, run?.times.shown.value, run?.job.value, run?.machine.value];
      const timer = setTimeout(() => {
        const place = run && !this.errand.problem.value ? placeIn(run) : {};
        history.replaceState(undefined, "", formatAddress({ ...opened, choices, place }));
      }, 150);
      return () => clearTimeout(timer);
    });
  }

  openScenario(name: string, choices: Choices = {}, place: Place = {}): void {
    const shipped = this.launch.scenarios.find((scenario) => scenario.name === name);
    if (!shipped) {
      this.errand.stop({
        problem: `No shipped scenario is called ${name}.`,
        remedy: "Choose one from the menu.",
      });
      return;
    }
    const source = { name, shipped: name, blob: new Blob([shipped.text]) };
    this.open({ scenario: name, source }, choices, place);
  }

  /** One file, or a scenario and the trace that it names. */
  openFiles(files: readonly File[]): void {
    const isYaml = (file: File): number => Number(/\.ya?ml$/i.test(file.name));
    const [blob, companion] = files.toSorted((a, b) => isYaml(b) - isYaml(a) || a.size - b.size);
    if (files.length > 2) this.errand.stop(ONE_AT_A_TIME);
    else if (blob) this.open({ file: blob.name, source: { name: blob.name, blob, companion } });
  }

  async openLaunched(input: LaunchInput, choices: Choices = {}, place: Place = {}): Promise<void> {
    const progress = { doing: "Fetching", share: 0 };
    this.errand.stop();
    this.errand.progress.value = progress;
    const source = await fetchSource(input).catch(() => undefined);
    // Something else may have been opened meanwhile.
    if (this.errand.progress.value !== progress) return;
    if (source) this.open({ source }, choices, place);
    else this.errand.stop({ ...UNREACHABLE, place: { file: input.name } });
  }

  /** Runs again with some choices changed, at the same time and on the same job. Empty text undoes a choice. */
  choose(changes: Choices): void {
    // Each of these two can decide the machine count, and the latest should.
    const displaced = { ...(changes.load && { machines: "" }), ...(changes.machines && { load: "" }) };
    const merged = Object.entries({ ...this.choices.value, ...displaced, ...changes });
    const [opened, run] = [this.opened.value, this.run.value];
    const choices = Object.fromEntries(merged.filter(([, text]) => text !== ""));
    if (opened) this.open(opened, choices, run ? { ...placeIn(run), seq: undefined } : {});
  }

  get hasLastRun(): boolean {
    return this.last !== undefined;
  }

  /** Gives up on what is loading or has failed, and goes back to the last run that opened. */
  cancel(): void {
    batch(() => {
      this.errand.stop();
      this.opened.value = this.last?.opened;
      this.choices.value = this.last?.run.task.choices ?? {};
      this.run.value = this.last?.run;
    });
  }

  private follow({ scenario, file, choices, place }: Address): void {
    const [opened, run, { input }] = [this.opened.value, this.run.value, this.launch];
    const isOpen = opened && opened.scenario === scenario && opened.file === file;
    if (isOpen && run && JSON.stringify(run.task.choices) === JSON.stringify(choices)) {
      this.cancel();
      goToPlace(run, place);
    } else if (isOpen) this.open(opened, choices, place);
    else if (scenario !== undefined) this.openScenario(scenario, choices, place);
    else if (input && file === undefined) this.openLaunched(input, choices, place);
    else if (input) this.openLaunched(input);
  }

  private open(opened: Opened, choices: Choices = {}, place: Place = {}): void {
    const task = { source: opened.source, choices };
    let recording: Recording | undefined;
    const show = (notices: readonly string[]): void => {
      const run = new OpenRun(task, recording!, [
        ...new Set([...reportNotices(task, recording!), ...notices]),
      ]);
      goToPlace(run, place);
      this.last = { opened, run };
      this.run.value = run;
    };
    batch(() => {
      this.run.value?.player.pause();
      if (opened !== this.opened.value) this.run.value = undefined;
      this.opened.value = opened;
      this.choices.value = choices;
      this.errand.start(
        task,
        ({ notices }) => show(notices),
        (reel) => {
          if (recording) recording.append(reel);
          else recording = new Recording(reel);
        },
      );
    });
  }
}

/** What a report has to say of its run, while that is the run shown. */
function reportNotices(
  { source: { notices = [], expected }, choices }: Task,
  { tally }: Recording,
): readonly string[] {
  if (Object.keys(choices).length > 0) return [];
  return expected && String(digestOf(tally.summary())) !== String(expected) ? [...notices, DRIFT] : notices;
}

async function fetchSource({ url, companion, ...about }: LaunchInput): Promise<Source> {
  async function download(from: string): Promise<Blob> {
    const response = await fetch(from);
    if (!response.ok) throw new Error(response.statusText);
    return response.blob();
  }
  const blob = await download(url);
  return {
    ...about,
    blob,
    companion: companion && new File([await download(companion.url)], companion.name),
  };
}
