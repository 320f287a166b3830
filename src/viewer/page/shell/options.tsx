import type { JSX, TargetedSubmitEvent } from "preact";
import { TRACE_FLAGS, type TraceFlag } from "../../../workload/traces/flags.ts";
import type { Session } from "../state/session.ts";

/** Each field takes the text that the command's flag does, so that an error's remedy can be typed as it stands. */
type Flag = Omit<TraceFlag, "key">;

export const FLAGS: readonly Flag[] = [
  { flag: "--machines", argument: "<count>", help: "the number of machines" },
  {
    flag: "--load",
    argument: "<share>",
    help: "an offered load, such as 0.9, that sets the machine count (for generated jobs, the rate)",
  },
  { flag: "--seed", argument: "<number>", help: "the seed of everything random" },
  { flag: "--resolution", argument: "<length>", help: "the length of a tick, in time units" },
  {
    flag: "--set",
    argument: "<key=value ...>",
    help: "any scenario keys, such as policy.cap=5 policy.timeout=60",
  },
  ...TRACE_FLAGS,
];

export const nameOf = ({ flag }: Flag): string => flag.slice("--".length);

export function OptionsForm(props: {
  session: Session;
  flags: readonly Flag[];
  onDone?: () => void;
}): JSX.Element {
  const { session, flags, onDone } = props;
  const choices = session.choices.value;

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const typed = flags.map(nameOf).map((name) => [name, String(form.get(name) ?? "").trim()] as const);
    session.choose(Object.fromEntries(typed.filter(([name, text]) => text !== (choices[name] ?? ""))));
    onDone?.();
  }

  return (
    <form class="options" onSubmit={submit}>
      {flags.map((flag) => (
        <div key={flag.flag}>
          <label for={flag.flag}>{flag.flag}</label>
          <Field flag={flag} text={choices[nameOf(flag)] ?? ""} />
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
  const identity = { id: flag.flag, name: nameOf(flag) };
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
