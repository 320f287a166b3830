import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useRef, useState } from "preact/hooks";
import { problemOf } from "../../worker/protocol.ts";
import { Compare } from "../panels/compare.tsx";
import { Dialog } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { ChosenJob, Dashboard } from "./dashboard.tsx";
import { Failure } from "./failure.tsx";
import { Headline } from "./headline.tsx";
import { Help } from "./help.tsx";
import { isShortcut, press } from "./keys.ts";
import { FLAGS, OptionsForm } from "./options.tsx";
import { Loading } from "./status.tsx";
import { type DialogName, TopBar } from "./top-bar.tsx";
import { Transport } from "./transport.tsx";
import { Welcome } from "./welcome.tsx";

export function App({ session }: { session: Session }): JSX.Element {
  const [dialog, setDialog] = useState<DialogName | undefined>(undefined);
  const closeDialog = (): void => setDialog(undefined);
  const hasFailed = session.operation.problem.value !== undefined;
  useEffect(() => {
    if (hasFailed) closeDialog();
  }, [hasFailed]);

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (!isShortcut(event)) return;
      if (event.key === "?") setDialog("help");
      else if (session.run.value && !session.operation.problem.value) press(session.run.value, event);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <>
      <TopBar session={session} onDialog={setDialog} />
      <Main session={session} />
      {dialog !== "options" && <Loading operation={session.operation} onCancel={() => session.cancel()} />}
      <DropTarget session={session} />
      {dialog === "help" && (
        <Dialog title="How to read this page" onClose={closeDialog}>
          <Help />
        </Dialog>
      )}
      {dialog === "options" && (
        <Dialog title="Options, as on the command line" onClose={closeDialog}>
          <OptionsForm session={session} flags={FLAGS} onDone={closeDialog} />
        </Dialog>
      )}
    </>
  );
}

function Main({ session }: { session: Session }): JSX.Element {
  const [loaded, run] = [session.loaded.value, session.run.value];
  const request = loaded?.request ?? session.request.value;
  const [problem, isBusy] = [session.operation.problem.value, session.operation.isBusy.value];
  useErrorBoundary((error) => session.abandon(problemOf(error)));
  const name = request && (request.scenario ?? request.file ?? session.launch.input?.name);
  useEffect(() => {
    document.title = [name, request?.choices.policy, request?.beside ?? request?.besideFile, "Flowshed"]
      .filter(Boolean)
      .join(" · ");
  }, [request]);
  useLayoutEffect(() => {
    // A report's plain result stands in until there is something to show in its place.
    if (!isBusy) document.getElementById("opening")?.remove();
  }, [isBusy]);
  useFocusOnArrival(loaded ?? problem ?? (isBusy ? undefined : "welcome"), loaded?.pair !== undefined);

  if (!run || !loaded) {
    return (
      <main aria-busy={isBusy}>
        {problem ? <Failure session={session} problem={problem} /> : !isBusy && <Welcome session={session} />}
      </main>
    );
  }
  const { first, pair } = loaded;
  return (
    <>
      <Transport session={session} run={run} />
      {problem && <Failure session={session} problem={problem} />}
      {/* The key gives each input its own filters and order of jobs. */}
      <main key={name} aria-busy={isBusy} class="run">
        <div class="panels">
          <Headline session={session} run={run} pair={pair} />
          <Dashboard run={run} pair={pair} />
          <Compare session={session} run={first} />
        </div>
        <ChosenJob run={run} pair={pair} />
      </main>
    </>
  );
}

/** When something new is shown, its heading takes the focus, unless the user is still at the control that asked for it. */
function useFocusOnArrival(shown: unknown, isPair: boolean): void {
  const isFirst = useRef(true);
  useEffect(() => {
    if (shown === undefined) return;
    const { activeElement, body } = document;
    const isFree = activeElement === body || (isPair && !activeElement?.closest(".top-bar"));
    if (isFree && !isFirst.current) {
      document.querySelector<HTMLElement>("#app h1")?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    isFirst.current = false;
  }, [shown]);
}

/** The whole window takes a dropped file. */
function DropTarget({ session }: { session: Session }): JSX.Element | null {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      const onDrag = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        setIsOver(type === "dragover" || (type === "dragleave" && event.relatedTarget !== null));
        if (type === "drop") session.openFiles([...event.dataTransfer.files]);
      };
      addEventListener(type, onDrag, { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return isOver ? <div class="drop-target">Drop it to run it</div> : null;
}
