import { batch, computed, effect, signal } from "@preact/signals";
import type { Launch } from "../../launch.ts";
import { type Choices, NO_SHEDDER } from "../../worker/protocol.ts";
import { type Address, formatAddress, type PageRequest, parseAddress } from "./address.ts";
import { AsyncOperation, type OperationContext } from "./async-operation.ts";
import { indexRun } from "./index-run.ts";
import { type IndexedRun, OpenRun } from "./open-run.ts";
import { Pair } from "./pair.ts";
import { initialViewState, restoreViewState, viewStateOf } from "./restore-view.ts";
import { Sources, sourcesAmong } from "./sources.ts";
import type { ViewState } from "./view-state.ts";

/** A request, with the runs that were loaded for it. */
interface Loaded {
  readonly request: PageRequest;
  readonly first: OpenRun;
  readonly pair?: Pair;
  /** Its runs, by the address of each alone, so that a second can come and go without the first running again. */
  readonly runs: ReadonlyMap<string, IndexedRun>;
}

/**
 * Making one of these choices clears the other: machines and load both decide the machine count, and a
 * budget replaces ε.
 */
const DISPLACES: Readonly<Record<string, string>> = {
  load: "machines",
  machines: "load",
  budget: "epsilon",
  epsilon: "budget",
};

/** Browsers limit how often the URL may change, so updates are debounced. */
const URL_DELAY_MS = 150;

/** What the page has open, and the means to open something else. Each run is an entry of the browser's history. */
export class Session {
  /** Undefined while nothing is open. */
  readonly request = signal<PageRequest | undefined>(undefined);
  /** While the same input runs again, this keeps the previous run on show. */
  readonly loaded = signal<Loaded | undefined>(undefined);
  /** The run that the panels show. */
  readonly run = computed(() => this.loaded.value?.pair?.shown ?? this.loaded.value?.first);
  readonly operation = new AsyncOperation();
  private readonly sources: Sources;
  private last: Loaded | undefined;
  private wantedViewState: ViewState = {};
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
      if (!this.operation.isBusy.value) this.timer = setTimeout(() => this.saveViewState(), URL_DELAY_MS);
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
  open(request: PageRequest, viewState: ViewState = {}): void {
    this.saveViewState();
    history.pushState(undefined, "", formatAddress(request, viewState));
    this.follow({ request, viewState });
  }

  /** One file, two logs or reports, or a scenario and the trace that it names. */
  openFiles(files: readonly File[]): void {
    if (files.length === 0) return;
    const { lostFile } = this;
    const found = files.find(({ name }) => lostFile?.replace(/ \(\d+\)$/, "") === name);
    this.operation.start(
      () => sourcesAmong(files),
      (sources) => {
        const [file, besideFile] = sources.map((source) =>
          this.sources.keep(source, source.blob === found ? lostFile : undefined),
        );
        if (found) this.follow({ request: this.request.value!, viewState: this.wantedViewState });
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

  private change(changes: Partial<PageRequest>): void {
    const [request, run] = [this.request.value, this.run.value];
    if (request)
      this.open(
        { ...request, ...changes },
        run ? { ...viewStateOf(run), seq: undefined, tour: undefined } : {},
      );
  }

  private saveViewState(): void {
    const [loaded, run] = [this.loaded.peek(), this.run.peek()];
    if (!loaded || !run || this.operation.isBusy.peek() || this.operation.problem.peek()) return;
    const side = run === loaded.first ? undefined : "2";
    history.replaceState(undefined, "", formatAddress(loaded.request, { side, ...viewStateOf(run) }));
  }

  private follow({ request, viewState }: Address): void {
    const { last } = this;
    this.wantedViewState = viewState;
    if ((request.scenario ?? request.file ?? this.launch.input) === undefined) this.show(undefined);
    else if (last && formatAddress(last.request) === formatAddress(request)) this.show(last, viewState);
    else {
      batch(() => {
        this.run.value?.player.pause();
        const old = this.loaded.value?.request;
        if (old?.scenario !== request.scenario || old?.file !== request.file) this.loaded.value = undefined;
        this.request.value = request;
        this.operation.start(
          (context) => this.load(request, context),
          (loaded) => this.show(loaded, viewState),
        );
      });
    }
  }

  private async load(request: PageRequest, context: OperationContext): Promise<Loaded> {
    const { scenario, file, choices, beside, besideFile } = request;
    const runs = new Map<string, IndexedRun>();
    const recorded = async (one: PageRequest): Promise<IndexedRun> => {
      const key = formatAddress(one);
      const run =
        this.last?.runs.get(key) ??
        (await indexRun({ source: await this.sources.get(one), choices: one.choices }, context));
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
    const pair = await Pair.of(first, second, context);
    return { request, runs, first: pair.runs[0], pair };
  }

  private show(loaded: Loaded | undefined, viewState?: ViewState): void {
    batch(() => {
      this.operation.stop();
      if (loaded !== this.loaded.value) this.run.value?.player.pause();
      this.request.value = loaded?.request;
      this.loaded.value = loaded;
      this.last = loaded ?? this.last;
      if (!loaded || !viewState) return;
      loaded.pair?.switchTo(viewState.side === "2" ? 1 : 0);
      const run = this.run.value!;
      restoreViewState(run, Object.keys(viewState).length > 0 ? viewState : initialViewState(run));
    });
  }
}
