import { batch, computed, effect, signal } from "@preact/signals";
import type { Launch } from "../../launch.ts";
import type { Choices, Problem } from "../../worker/protocol.ts";
import { type Address, formatAddress, type PageRequest, parseAddress } from "./address.ts";
import { AsyncOperation } from "./async-operation.ts";
import { type Loaded, load } from "./load.ts";
import { haveOneInput, requestFor, withChanges } from "./request.ts";
import { initialViewState, restoreViewState, viewStateOf } from "./restore-view.ts";
import { Sources, sourcesAmong } from "./sources.ts";

/** What is loading, or has failed to. */
interface Attempt extends Address {
  /** Set if it is not in the URL yet. It gets there only by succeeding, so that a typo leaves no trace. */
  readonly isNew?: boolean;
}

/** How a form hears what came of its changes. */
export interface Listener {
  onDone?(): void;
  /** If the run on show can stay, the problem comes here, and is not shown as a failure to open. */
  onRefused?(problem: Problem): void;
}

/** Browsers limit how often the URL may change, so updates are debounced. */
const URL_DELAY_MS = 150;

/** What the page has open, and the means to open something else. Each run is an entry of the browser's history. */
export class Session {
  /** This stays on show, untouched, until something else has loaded. */
  readonly loaded = signal<Loaded | undefined>(undefined);
  private readonly attempt = signal<Attempt | undefined>(undefined);
  /** Undefined while nothing is open or being opened. */
  readonly request = computed(() => (this.attempt.value ?? this.loaded.value)?.request);
  /** The run that the panels show. */
  readonly run = computed(() => this.loaded.value?.pair?.shown ?? this.loaded.value?.first);
  private readonly side = computed(() => {
    const attempt = this.attempt.value;
    return attempt ? (attempt.viewState.side === "2" ? 1 : 0) : (this.loaded.value?.pair?.side.value ?? 0);
  });
  /** The request for the run that the panels show, by itself. The top bar shows and changes this one. */
  readonly shownRequest = computed(
    () => this.request.value && requestFor(this.request.value, this.side.value),
  );
  /** The last request that opened for each dropped file, which keeps the options that the file needed. */
  readonly openedFiles = signal<ReadonlyMap<string, PageRequest>>(new Map());
  readonly operation = new AsyncOperation();
  private readonly sources: Sources;
  private last: Loaded | undefined;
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
      if (!this.attempt.value) this.timer = setTimeout(() => this.saveViewState(), URL_DELAY_MS);
    });
  }

  get choices(): Choices {
    return this.shownRequest.value?.choices ?? {};
  }

  /** The file that the URL names and the page does not have, if there is one. */
  get lostFile(): string | undefined {
    const { file, besideFile } = this.request.value ?? {};
    return [file, besideFile].find((name) => name !== undefined && !this.sources.has(name));
  }

  /** Whether an input is loading or has failed. Files that cannot go together fail before there is one. */
  get isAttempting(): boolean {
    return this.attempt.value !== undefined;
  }

  /** Makes a new entry in the history. */
  open(request: PageRequest): void {
    this.follow({ request, viewState: {}, isNew: true });
  }

  /** One file, two logs or reports, or a scenario and the trace that it names. */
  openFiles(files: readonly File[]): void {
    if (files.length === 0) return;
    const { lostFile } = this;
    const found = files.find(({ name }) => lostFile?.replace(/ \(\d+\)$/, "") === name);
    if (!found) this.attempt.value = undefined;
    this.operation.start(
      () => sourcesAmong(files),
      (sources) => {
        const [file, besideFile] = sources.map((source) =>
          this.sources.keep(source, source.blob === found ? lostFile : undefined),
        );
        if (found) this.follow(this.attempt.value!);
        else this.open({ file, besideFile, choices: {} });
      },
    );
  }

  /** Runs the shown run again with some choices changed, at the same time and on the same job. */
  choose(changes: Choices, listener?: Listener): void {
    this.change(withChanges(this.request.value!, this.side.value, changes), this.side.value === 1, listener);
  }

  /** Sets a second run beside the first: the same input under a policy, or another file. With neither, takes it away. */
  setBeside(second?: string | File): void {
    const besideFile =
      second instanceof File ? this.sources.keep({ name: second.name, blob: second }) : undefined;
    const beside = typeof second === "string" ? second : undefined;
    this.change({ ...requestFor(this.request.value!, 0), beside, besideFile }, false);
  }

  /** Gives up on what is loading or has failed. */
  cancel(): void {
    batch(() => {
      this.operation.stop();
      this.attempt.value = undefined;
    });
    if (this.loaded.value) this.saveViewState();
    else history.replaceState(undefined, "", "#");
  }

  /** Takes away a run that cannot be drawn, and shows why. */
  abandon(problem: Problem): void {
    batch(() => {
      this.attempt.value = this.request.value && { request: this.request.value, viewState: {} };
      this.loaded.value = this.last = undefined;
      this.operation.stop(problem);
    });
  }

  private change(request: PageRequest, showsSecond: boolean, { onDone, onRefused }: Listener = {}): void {
    const [loaded, attempt] = [this.loaded.value, this.attempt.value];
    if (loaded && formatAddress(loaded.request) === formatAddress(request)) {
      this.cancel();
      onDone?.();
      return;
    }
    const place = attempt?.viewState ?? { ...viewStateOf(this.run.value!), seq: undefined, tour: undefined };
    const viewState = showsSecond ? { ...place, side: "2" } : place;
    const canStay = loaded && haveOneInput(loaded.request, request) && !this.operation.problem.value;
    this.follow({ request, viewState, isNew: true }, { onDone, onRefused: canStay ? onRefused : undefined });
  }

  private saveViewState(): void {
    const [loaded, run] = [this.loaded.peek(), this.run.peek()];
    if (!loaded || !run || this.attempt.peek()) return;
    const side = run === loaded.first ? undefined : "2";
    history.replaceState(undefined, "", formatAddress(loaded.request, { side, ...viewStateOf(run) }));
  }

  private follow(attempt: Attempt, { onDone, onRefused }: Listener = {}): void {
    const { last } = this;
    const { request } = attempt;
    if (attempt.isNew) this.saveViewState();
    if ((request.scenario ?? request.file ?? this.launch.input) === undefined) this.show(undefined, attempt);
    else if (last && formatAddress(last.request) === formatAddress(request)) this.show(last, attempt);
    else {
      batch(() => {
        this.run.value?.player.pause();
        this.attempt.value = attempt;
        this.operation.start(
          (context) => load(request, this.sources, last, context),
          (loaded) => {
            this.show(loaded, attempt);
            onDone?.();
          },
          (problem) => {
            if (onRefused) this.cancel();
            onRefused?.(problem);
          },
        );
      });
    }
  }

  private remember(loaded: Loaded): void {
    this.last = loaded;
    const opened = [requestFor(loaded.request, 1), requestFor(loaded.request, 0)].flatMap((one) =>
      one.file === undefined ? [] : [[one.file, one] as const],
    );
    this.openedFiles.value = new Map([...this.openedFiles.value, ...opened]);
  }

  private show(loaded: Loaded | undefined, { request, viewState, isNew }: Attempt): void {
    if (isNew) history.pushState(undefined, "", formatAddress(request, viewState));
    batch(() => {
      this.operation.stop();
      if (loaded !== this.loaded.value) this.run.value?.player.pause();
      this.attempt.value = undefined;
      this.loaded.value = loaded;
      if (!loaded) return;
      if (loaded !== this.last) this.remember(loaded);
      loaded.pair?.switchTo(viewState.side === "2" ? 1 : 0);
      const run = this.run.value!;
      restoreViewState(run, Object.keys(viewState).length > 0 ? viewState : initialViewState(run));
    });
  }
}
