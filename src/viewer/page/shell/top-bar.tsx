import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { printable } from "../../../base/printable.ts";
import { IconButton } from "../parts.tsx";
import { menuEntryOf, POLICIES } from "../policies.ts";
import type { Session } from "../state/session.ts";
import { isDark } from "../state/theme.ts";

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
        Flowshed
      </span>
      <SourceMenu session={session} />
      <FileButton session={session} />
      {session.opened.value && (
        <span class="settings">
          <Settings session={session} />
          <button type="button" onClick={() => onDialog("options")}>
            More…
          </button>
        </span>
      )}
      <span class="tools">
        <button type="button" class="quiet" onClick={() => onDialog("help")}>
          How to read this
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
  const opened = session.opened.value;
  // The values that are not scenarios hold a slash, which no scenario's name can.
  const value = opened ? (opened.scenario ?? (opened.file === undefined ? "/input" : "/file")) : "/none";
  return (
    <select
      aria-label="Input"
      value={value}
      onChange={({ currentTarget: menu }) => {
        if (menu.value === "/input") session.openLaunched(input!);
        else session.openScenario(menu.value);
      }}
    >
      {!opened && <option value="/none">Choose a scenario</option>}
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

export function FileButton({ session }: { session: Session }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => picker.current!.click()}>
        Open a file…
      </button>
      <input
        type="file"
        hidden
        multiple
        ref={picker}
        onChange={({ currentTarget }) => {
          session.openFiles([...currentTarget.files!]);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

function Settings({ session }: { session: Session }): JSX.Element {
  const choices = session.choices.value;
  const setup = session.run.value?.recording.setup;
  const policy = choices.policy ?? (setup ? menuEntryOf(setup.policy) : "");
  const share = setup && ("epsilon" in setup.policy ? setup.policy.epsilon : setup.policy.budget);

  const field = (
    name: string,
    label: string,
    title: string,
    actual: number | undefined,
    applies = true,
  ): JSX.Element => (
    <label class="field" title={title}>
      {label}
      <input
        name={name}
        inputMode="decimal"
        value={applies ? (choices[name] ?? String(actual ?? "")) : ""}
        disabled={policy === "custom" || !applies}
        onChange={({ currentTarget }) => session.choose({ [name]: currentTarget.value.trim() })}
      />
    </label>
  );
  return (
    <>
      <label class="field">
        Policy
        <select
          name="policy"
          value={policy}
          onChange={({ currentTarget }) => session.choose({ policy: currentTarget.value })}
        >
          {!(policy in POLICIES) && <option>{policy}</option>}
          {Object.entries(POLICIES).map(([spec, about]) => (
            <option key={spec} title={about}>
              {spec}
            </option>
          ))}
        </select>
      </label>
      {field(
        "epsilon",
        "ε",
        "A dial for how much is rejected, between 0 and 1",
        share,
        !setup || share !== undefined,
      )}
      {field(
        "norm",
        "Norm",
        "The p of the ℓp norm: 1 minds total flow time, and higher minds the slowest jobs more",
        setup?.norm,
      )}
      {field("machines", "Machines", "The number of machines", setup?.machines)}
    </>
  );
}
