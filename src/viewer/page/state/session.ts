import { batch, computed, effect, signal } from "@preact/signals";
import type { Launch } from "../../launch.ts";
import { type Choices, NO_SHEDDER } from "../../worker/protocol.ts";
import { type Address, formatAddress, parseAddress, type Request } from "./address.ts";
import { Errand, type Tools } from "./errand.ts";
import { OpenRun } from "./open-run.ts";
import { Pair } from "./pair.ts";
import { goToPlace, placeIn } from "./place.ts";
import { type Recorded, record } from "./recorded.ts";
import { Sources, sourcesAmong } from "./sources.ts";
import type { Place } from "./view-settings.ts";

/** A request that has been met. */
interface Loaded {
  readonly request: Request;
  readonly first: OpenRun;
  readonly pair?: Pair;
  /** Its runs, by the address of each alone, so that a second can come and go without the first running again. */
  readonly runs: ReadonlyMap<string, Recorded>;
}

/** Choices that undo others: machines and load each decide the machine count, and a budget replaces ε. */
const DISPLACES: Readonly<Record<string, string>> = {
  load: "machines",
  machines: "load",
  budget: "epsilon",
  epsilon: "budget",
};

/** Browsers ration changes to the URL, so it waits for the user to come to rest. */
const URL_DELAY_MS = 150;

/** What the page has open, and the means to open something else. Each run is an entry of the browser's history. */
export class Session {
  /** Undefined while nothing is open. */
  readonly request = signal<Request | undefined>(undefined);
  /** While the same input runs again, the run before. */
  readonly loaded = signal<Loaded | undefined>(undefined);
  /** The run that the panels show. */
  readonly run = computed(() => this.loaded.value?.pair?.shown ?? this.loaded.value?.first);
  readonly errand = new Errand();
  private readonly sources: Sources;
  private last: Loaded | undefined;
  private wantedPlace: Place = {};
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly launch: Launch) {
    this.sources = new Sources(launch);
  }

  /** Opens what the URL names, and from then on keeps the two in step. */
  start(): void {
    const { second } = this.launch;
    this.follow(parseAddress(location.hash || formatAddress({ choices: {}, besideFile: second?.name })));
    addEventListener("popstate", () => this.follow(parseAddress(location.hash)));
    effect(() => {
      const run = this.run.value;
      void [
        run?.player.cursor.value,
        run?.times.shown.value,
        run?.range.value,
        run?.job.value,
        run?.machine.value,
        run?.tour.value,
      ];
      clearTimeout(this.timer);
      if (!this.errand.isBusy.value) this.timer = setTimeout(() => this.notePlace(), URL_DELAY_MS);
    });
  }

  get choices(): Choices {
    return this.request.value?.choices ?? {};
  }

  get hasLastRun(): boolean {
    return this.last !== undefined;
  }

  /** The file that the URL names and the page does not have, if there is one. */
  get lostFile(): string | undefined {
    const { file, besideFile } = this.request.value ?? {};
    return [file, besideFile].find((name) => name !== undefined && !this.sources.has(name));
  }

  /** Makes a new entry in the history. */
  open(request: Request, place: Place = {}): void {
    this.notePlace();
    history.pushState(undefined, "", formatAddress(request, place));
    this.follow({ request, place });
  }

  /** One file, two logs or reports, or a scenario and the trace that it names. */
  openFiles(files: readonly File[]): void {
    if (files.length === 0) return;
    const { lostFile } = this;
    const found = files.find(({ name }) => lostFile?.replace(/ \(\d+\)$/, "") === name);
    this.errand.start(
      () => sourcesAmong(files),
      (sources) => {
        const [file, besideFile] = sources.map((source) =>
          this.sources.keep(source, source.blob === found ? lostFile : undefined),
        );
        if (found) this.follow({ request: this.request.value!, place: this.wantedPlace });
        else this.open({ file, besideFile, choices: {} });
      },
    );
  }

  /** Runs again with some choices changed, at the same time and on the same job. Empty text undoes a choice. */
  choose(changes: Choices): void {
    const displaced = Object.keys(changes).flatMap((name) =>
      changes[name] && DISPLACES[name] ? [[DISPLACES[name], ""]] : [],
    );
    const merged = Object.entries<string>({ ...this.choices, ...Object.fromEntries(displaced), ...changes });
    this.change({ choices: Object.fromEntries(merged.filter(([, text]) => text !== "")) });
  }

  /** Sets a second run beside the first: the same input under a policy, or another file. With neither, takes it away. */
  setBeside(second?: string | File): void {
    const besideFile =
      second instanceof File ? this.sources.keep({ name: second.name, blob: second }) : undefined;
    this.change({ beside: typeof second === "string" ? second : undefined, besideFile });
  }

  /** Gives up on what is loading or has failed, and goes back to the last run that opened. */
  cancel(): void {
    this.show(this.last);
    history.replaceState(undefined, "", formatAddress(this.last?.request ?? { choices: {} }));
  }

  private change(changes: Partial<Request>): void {
    const [request, run] = [this.request.value, this.run.value];
    if (request)
      this.open({ ...request, ...changes }, run ? { ...placeIn(run), seq: undefined, tour: undefined } : {});
  }

  private notePlace(): void {
    const [loaded, run] = [this.loaded.peek(), this.run.peek()];
    if (!loaded || !run || this.errand.isBusy.peek() || this.errand.problem.peek()) return;
    const side = run === loaded.first ? undefined : "2";
    history.replaceState(undefined, "", formatAddress(loaded.request, { side, ...placeIn(run) }));
  }

  private follow({ request, place }: Address): void {
    const { last } = this;
    this.wantedPlace = place;
    if ((request.scenario ?? request.file ?? this.launch.input) === undefined) this.show(undefined);
    else if (last && formatAddress(last.request) === formatAddress(request)) this.show(last, place);
    else {
      batch(() => {
        this.run.value?.player.pause();
        const old = this.loaded.value?.request;
        if (old?.scenario !== request.scenario || old?.file !== request.file) this.loaded.value = undefined;
        this.request.value = request;
        this.errand.start(
          (tools) => this.load(request, tools),
          (loaded) => this.show(loaded, place),
        );
      });
    }
  }

  private async load(request: Request, tools: Tools): Promise<Loaded> {
    const { scenario, file, choices, beside, besideFile } = request;
    const runs = new Map<string, Recorded>();
    const recorded = async (one: Request): Promise<Recorded> => {
      const key = formatAddress(one);
      const run =
        this.last?.runs.get(key) ??
        (await record({ source: await this.sources.get(one), choices: one.choices }, tools));
      runs.set(key, run);
      return run;
    };
    const first = await recorded({ scenario, file, choices });
    if (beside === undefined && besideFile === undefined) return { request, runs, first: new OpenRun(first) };
    const second = await recorded(
      beside === undefined
        ? { file: besideFile, choices: {} }
        : { scenario, file, choices: { ...choices, policy: beside, shed: NO_SHEDDER } },
    );
    const pair = await Pair.of(first, second, tools);
    return { request, runs, first: pair.runs[0], pair };
  }

  private show(loaded: Loaded | undefined, place?: Place): void {
    batch(() => {
      this.errand.stop();
      if (loaded !== this.loaded.value) this.run.value?.player.pause();
      this.request.value = loaded?.request;
      this.loaded.value = loaded;
      this.last = loaded ?? this.last;
      if (!loaded || !place) return;
      loaded.pair?.turnTo(place.side === "2" ? 1 : 0);
      const run = this.run.value!;
      goToPlace(run, Object.keys(place).length > 0 ? place : run.openingPlace);
    });
  }
}
