import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { PLOT_STYLE } from "../../../render/html/plot.ts";
import { problemOf } from "../../worker/protocol.ts";
import { Dialog } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { Dashboard } from "./dashboard.tsx";
import { Failure } from "./failure.tsx";
import { Headline } from "./headline.tsx";
import { Help } from "./help.tsx";
import { isShortcut, press } from "./keys.ts";
import { FLAGS, OptionsForm } from "./options.tsx";
import { Loading } from "./status.tsx";
import { type DialogName, TopBar } from "./top-bar.tsx";
import { Transport } from "./transport.tsx";
import { commentOf, Welcome } from "./welcome.tsx";

export function App({ session }: { session: Session }): JSX.Element {
  const [dialog, setDialog] = useState<DialogName | undefined>(undefined);
  const closeDialog = (): void => setDialog(undefined);

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (!isShortcut(event)) return;
      if (event.key === "?") setDialog("help");
      else if (session.run.value && !session.errand.problem.value) press(session.run.value, event);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  return (
    <>
      <style>{PLOT_STYLE}</style>
      <TopBar session={session} onDialog={setDialog} />
      <Main session={session} />
      <Loading errand={session.errand} onCancel={() => session.cancel()} />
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
  const [run, problem, isBusy] = [
    session.run.value,
    session.errand.problem.value,
    session.errand.isBusy.value,
  ];
  const opened = session.opened.value;
  useErrorBoundary((error) => session.errand.stop(problemOf(error)));
  useEffect(() => {
    document.title = opened ? `${opened.source.name} · Flowshed` : "Flowshed";
  }, [opened]);

  if (problem || !run) {
    return (
      <main aria-busy={isBusy}>
        {problem ? <Failure session={session} problem={problem} /> : !isBusy && <Welcome session={session} />}
      </main>
    );
  }
  const shipped = session.launch.scenarios.find(({ name }) => name === run.task.source.shipped);
  return (
    <>
      <main aria-busy={isBusy}>
        <Headline run={run} story={shipped && commentOf(shipped.text)} />
        <Dashboard run={run} />
      </main>
      <Transport run={run} />
    </>
  );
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
