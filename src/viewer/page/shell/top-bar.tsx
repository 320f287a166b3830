import type { JSX } from "preact";
import { printable } from "../../../base/printable.ts";
import { FileButton, IconButton } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { isDark, switchTheme } from "../state/theme.ts";
import { Settings } from "./settings.tsx";

export type DialogName = "options" | "help";

export function TopBar({
  session,
  onDialog,
}: {
  session: Session;
  onDialog: (name: DialogName) => void;
}): JSX.Element {
  return (
    <header class="top-bar">
      <span class="brand">
        <svg viewBox="0 0 20 20" aria-hidden="true">
          <path d="M2 4h16M2 10h10M2 16h5" stroke="var(--accent)" />
          <path d="M15 16h3" stroke="var(--rejected)" />
        </svg>
        <span>Flowshed</span>
      </span>
      <SourceMenu session={session} />
      <FileButton onFiles={(files) => session.openFiles(files)} multiple>
        Open…
      </FileButton>
      {session.request.value && (
        <span class="settings">
          <Settings session={session} />
          <button type="button" onClick={() => onDialog("options")}>
            More…
          </button>
        </span>
      )}
      <span class="tools">
        <button type="button" class="quiet" onClick={() => onDialog("help")}>
          Help
        </button>
        <IconButton
          icon="theme"
          label={`Switch to ${isDark.value ? "light" : "dark"}`}
          onClick={switchTheme}
        />
      </span>
    </header>
  );
}

function SourceMenu({ session }: { session: Session }): JSX.Element {
  const { scenarios, input } = session.launch;
  const [shown, opened] = [session.shownRequest.value, session.openedFiles.value];
  const files = new Set([...opened.keys(), ...(shown?.file === undefined ? [] : [shown.file])]);
  // The values that are not scenarios hold a slash, which no scenario's name can.
  const value = shown
    ? (shown.scenario ?? (shown.file === undefined ? "/input" : `file/${shown.file}`))
    : "/none";
  function open(chosen: string): void {
    const file = /^file\/(.*)/s.exec(chosen)?.[1];
    if (file !== undefined) session.open(opened.get(file) ?? { file, choices: {} });
    else session.open({ scenario: chosen === "/input" ? undefined : chosen, choices: {} });
  }
  return (
    <select aria-label="Input" value={value} onChange={({ currentTarget }) => open(currentTarget.value)}>
      {!shown && (
        <option value="/none" disabled>
          Choose a scenario
        </option>
      )}
      {input && <option value="/input">{printable(input.name)}</option>}
      {[...files].map((file) => (
        <option key={file} value={`file/${file}`}>
          {printable(file)}
        </option>
      ))}
      <optgroup label="Shipped scenarios">
        {scenarios.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </optgroup>
    </select>
  );
}
