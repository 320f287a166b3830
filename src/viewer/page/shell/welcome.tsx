import type { JSX } from "preact";
import type { Session } from "../state/session.ts";
import { FileButton } from "./top-bar.tsx";

/** The paragraphs of a scenario's opening comment. The first says what it shows. */
export function commentOf(text: string): string[] {
  const comment = /^(#.*\n)*/.exec(text)![0].replace(/^# ?/gm, "").trim();
  return comment.split("\n\n").map((paragraph) => paragraph.replaceAll("\n", " "));
}

export function Welcome({ session }: { session: Session }): JSX.Element {
  return (
    <div class="welcome">
      <h1>Watch a cluster shed a few jobs to keep the rest fast</h1>
      <p>Play a run, step through it in either direction, and ask of any job why it waited or was dropped.</p>
      <div class="drop-zone">
        <b>Drop a scenario, a trace or a log here</b>
        <span class="hint">
          SWF, sacct, Batsim, CSV or JSON, gzipped or not. It never leaves this computer.
        </span>
        <FileButton session={session} />
      </div>
      <h2>Or start from a scenario</h2>
      <div class="scenarios">
        {session.launch.scenarios.map(({ name, text }) => (
          <button key={name} type="button" onClick={() => session.openScenario(name)}>
            <b>{name}</b>
            <span>{commentOf(text)[0]}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
