import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { choiceFor, type Problem } from "../../worker/protocol.ts";
import { FileButton } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { FLAGS, OptionsForm } from "./options.tsx";
import { ProblemText } from "./status.tsx";

/** What went wrong, with a field for each option that its remedy names or the user has set. */
export function Failure({ session, problem }: { session: Session; problem: Problem }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const named = new Set(`${problem.problem} ${problem.remedy}`.match(/--[a-z-]+/g));
  const flags = FLAGS.filter(
    (flag) => showsAll || named.has(flag.flag) || choiceFor(flag) in session.choices,
  );
  const isOpen = session.request.value !== undefined && session.lostFile === undefined;
  return (
    <section class="card failure">
      <h1 tabIndex={-1}>That did not open</h1>
      <ProblemText problem={problem} />
      {isOpen && flags.length > 0 && <OptionsForm session={session} flags={flags} />}
      <footer>
        {session.lostFile !== undefined && (
          <FileButton onFiles={(files) => session.openFiles(files)} multiple>
            Open it again…
          </FileButton>
        )}
        <button type="button" class="link" onClick={() => session.cancel()}>
          {session.hasLastRun ? "Back to the last run" : "Back to the scenarios"}
        </button>
        {isOpen && !showsAll && (
          <button type="button" class="link" onClick={() => setShowsAll(true)}>
            Show all options
          </button>
        )}
      </footer>
    </section>
  );
}
