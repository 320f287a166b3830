import type { JSX } from "preact";
import { printable } from "../../../base/printable.ts";
import { FileButton, IconButton } from "../parts.tsx";
import type { Session } from "../state/session.ts";
import { isDark } from "../state/theme.ts";
import { Settings } from "./settings.tsx";

export type DialogName = "options" | "help";

export function TopBar({
  session,
  onDialog,
}: {
  session: Session;
  onDialog: (name: DialogName) => void;
}): JSX.Element {
  function switchTheme(): void {
    isDark.value = !isDark.value;
  }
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
  const opened = session.request.value;
  // The values that are not scenarios hold a slash, which no scenario's name can.
  const value = opened ? (opened.scenario ?? (opened.file === undefined ? "/input" : "/file")) : "/none";
  return (
    <select
      aria-label="Input"
      value={value}
      onChange={({ currentTarget: menu }) => {
        if (menu.value !== "/file")
          session.open({ scenario: menu.value === "/input" ? undefined : menu.value, choices: {} });
      }}
    >
      {!opened && (
        <option value="/none" disabled>
          Choose a scenario
        </option>
      )}
      {opened?.file !== undefined && <option value="/file">{printable(opened.file)}</option>}
      {input && <option value="/input">{printable(input.name)}</option>}
      <optgroup label="Shipped scenarios">
        {scenarios.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </optgroup>
    </select>
  );
}
