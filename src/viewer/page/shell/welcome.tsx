import type { JSX } from "preact";
import { FileButton } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { Session } from "../state/session.ts";

export function Welcome({ session }: { session: Session }): JSX.Element {
  return (
    <div class="welcome">
      <h1 tabIndex={-1}>Watch a cluster shed a few jobs to keep the rest fast</h1>
      <p>Play a run, step through it in either direction, and ask of any job why it waited or was dropped.</p>
      <div class="drop-zone">
        <b>Drop a scenario, a trace, a log or a report here</b>
        <span class="hint">
          A trace is a record of real jobs: SWF, sacct, PBS, CSV, JSON and more. Two logs are set side by
          side. Nothing leaves this computer.
        </span>
        <FileButton onFiles={(files) => session.openFiles(files)} multiple>
          Open a file…
        </FileButton>
      </div>
      <h2>Or start from a scenario</h2>
      <div class="scenarios" ref={useRovingTabindex<HTMLDivElement>({ isRow: true })}>
        {session.launch.scenarios.map(({ name, about }) => (
          <button
            key={name}
            type="button"
            tabIndex={-1}
            onClick={() => session.open({ scenario: name, choices: {} })}
          >
            <b>{name}</b>
            <span>{about[0]}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
