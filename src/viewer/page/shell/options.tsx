import type { JSX, TargetedSubmitEvent } from "preact";
import { SCENARIO_FLAGS } from "../../../scenario/flags.ts";
import { TRACE_FLAGS, type TraceFlag } from "../../../workload/traces/flags.ts";
import { choiceFor } from "../../worker/protocol.ts";
import type { Session } from "../state/session.ts";

/** Each field takes the text that the command's flag does, so that an error's remedy can be typed as it stands. */
type Flag = Pick<TraceFlag, "flag" | "argument" | "help" | "choices">;

export const FLAGS: readonly Flag[] = [
  // A policy's own flags are left out, because the top bar shows those that apply to the current policy.
  ...SCENARIO_FLAGS.filter(({ key }) => !key.startsWith("policy")),
  {
    flag: "--set",
    argument: "<key=value ...>",
    help: "any scenario keys, such as policy.cap=5 policy.timeout=60",
  },
  ...TRACE_FLAGS,
];

export function OptionsForm(props: {
  session: Session;
  flags: readonly Flag[];
  onDone?: () => void;
}): JSX.Element {
  const { session, flags, onDone } = props;
  const choices = session.choices;

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const typed = flags.map(choiceFor).map((name) => [name, String(form.get(name) ?? "").trim()] as const);
    session.choose(Object.fromEntries(typed.filter(([name, text]) => text !== (choices[name] ?? ""))));
    onDone?.();
  }

  return (
    <form class="options" onSubmit={submit}>
      {flags.map((flag) => (
        <div key={flag.flag}>
          <label for={flag.flag}>{flag.flag}</label>
          <Field flag={flag} text={choices[choiceFor(flag)] ?? ""} />
          <span class="hint">{flag.help}</span>
        </div>
      ))}
      <button type="submit" class="primary">
        Run
      </button>
    </form>
  );
}

function Field({ flag, text }: { flag: Flag; text: string }): JSX.Element {
  const identity = { id: flag.flag, name: choiceFor(flag) };
  if (flag.argument === undefined)
    return <input {...identity} type="checkbox" defaultChecked={text !== ""} />;
  if (!flag.choices)
    return (
      <input {...identity} defaultValue={text} placeholder={flag.argument.slice(1, -1)} spellcheck={false} />
    );
  return (
    <select {...identity}>
      <option value="">default</option>
      {flag.choices.map((choice) => (
        <option key={choice} selected={choice === text}>
          {choice}
        </option>
      ))}
    </select>
  );
}
