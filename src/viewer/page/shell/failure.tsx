import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SCENARIO_FLAGS } from "../../../scenario/flags.ts";
import { choiceFor, type Problem } from "../../worker/protocol.ts";
import { Dialog, FileButton } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { FLAGS, type Flag, OptionsForm } from "./options.tsx";
import { ProblemText } from "./status.tsx";

const TITLE = "That did not open";

/** Over a run, a failure is a dialog, so that the run is still there as it was. */
export function Failure({ session, problem }: { session: Session; problem: Problem }): JSX.Element {
  const body = <Remedies session={session} problem={problem} />;
  return session.run.value ? (
    <Dialog title={TITLE} onClose={() => session.cancel()}>
      <div class="failure">{body}</div>
    </Dialog>
  ) : (
    <section class="card failure">
      <h1 tabIndex={-1}>{TITLE}</h1>
      {body}
    </section>
  );
}

/** Every flag, and a field for any other choice in the URL, so that whatever is wrong can be put right. */
function flagsFor({ choices }: Session): Flag[] {
  const known = [...new Set<Flag>([...SCENARIO_FLAGS, ...FLAGS])];
  const others = Object.keys(choices).filter((name) => !known.some((flag) => choiceFor(flag) === name));
  return [...known, ...others.map((name) => ({ flag: `--${name}`, argument: "<value>", help: "" }))];
}

/** What went wrong, with a field for each option that its remedy names or the user has set. */
function Remedies({ session, problem }: { session: Session; problem: Problem }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const named = new Set(`${problem.problem} ${problem.remedy}`.match(/--[a-z-]+/g));
  const flags = flagsFor(session).filter(
    (flag) => showsAll || named.has(flag.flag) || choiceFor(flag) in session.choices,
  );
  const isOpen = session.isAttempting && session.lostFile === undefined;
  return (
    <>
      <ProblemText problem={problem} />
      {isOpen && flags.length > 0 && <OptionsForm session={session} flags={flags} />}
      <footer>
        {session.lostFile !== undefined && (
          <FileButton onFiles={(files) => session.openFiles(files)} multiple>
            Open it again…
          </FileButton>
        )}
        <button type="button" class="link" onClick={() => session.cancel()}>
          {session.run.value ? "Back to the run" : "Back to the scenarios"}
        </button>
        {isOpen && !showsAll && (
          <button type="button" class="link" onClick={() => setShowsAll(true)}>
            Show all options
          </button>
        )}
      </footer>
    </>
  );
}
