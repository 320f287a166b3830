import type { JSX, TargetedSubmitEvent } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { SCENARIO_FLAGS } from "../../../scenario/flags.ts";
import { TRACE_FLAGS, type TraceFlag } from "../../../workload/traces/flags.ts";
import { choiceFor } from "../../worker/protocol.ts";
import type { Session } from "../state/session.ts";
import { invalid, type Refusal, useChooser } from "./refusal.ts";
import { Loading, ProblemText } from "./status.tsx";

/** Each field takes the text that the command's flag does, so that an error's remedy can be typed as it stands. */
export type Flag = Pick<TraceFlag, "flag" | "argument" | "help" | "choices"> & { readonly key?: string };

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

const PROBLEM_ID = "option-problem";

/** Of the fields that were changed, the one that the problem names, by its flag, its key or its text. */
function fieldAtFault(flags: readonly Flag[], { changes, problem }: Refusal): Flag | undefined {
  const changed = flags.filter((flag) => choiceFor(flag) in changes);
  if (changed.length === 1) return changed[0];
  const words: readonly string[] = problem.problem.match(/[\w-]+/g) ?? [];
  const named = changed.filter(({ flag, key }) =>
    words.some((word) => [flag, key, `${key}s`].includes(word)),
  );
  const quoted = changed.filter((flag) => problem.problem.includes(`"${changes[choiceFor(flag)]}"`));
  const likely = named.length > 0 ? named : quoted;
  return likely.length === 1 ? likely[0] : undefined;
}

/** With `onDone`, the form stays until its changes have run, and shows their progress and any problem. */
export function OptionsForm(props: {
  session: Session;
  flags: readonly Flag[];
  onDone?: () => void;
}): JSX.Element {
  const { session, flags, onDone } = props;
  const choices = session.choices;
  const { refusal, choose } = useChooser(session);
  const atFault = refusal && fieldAtFault(flags, refusal);
  const problem = refusal && <ProblemText id={PROBLEM_ID} problem={refusal.problem} />;
  useLayoutEffect(() => {
    if (atFault) document.getElementById(atFault.flag)?.focus();
    document.getElementById(PROBLEM_ID)?.scrollIntoView({ block: "nearest" });
  }, [refusal]);

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const typed = flags.map(choiceFor).map((name) => [name, String(form.get(name) ?? "").trim()] as const);
    choose(Object.fromEntries(typed.filter(([name, text]) => text !== (choices[name] ?? ""))), onDone);
  }

  return (
    <form class="options" onSubmit={submit}>
      {flags.map((flag) => (
        <div key={flag.flag}>
          <label for={flag.flag}>{flag.flag}</label>
          <Field
            flag={flag}
            text={refusal?.changes[choiceFor(flag)] ?? choices[choiceFor(flag)] ?? ""}
            isAtFault={flag === atFault}
          />
          <span class="hint">{flag.help}</span>
          {flag === atFault && problem}
        </div>
      ))}
      {!atFault && problem}
      <button type="submit" class="primary">
        Run
      </button>
      {onDone && <Loading operation={session.operation} onCancel={() => session.cancel()} />}
    </form>
  );
}

function Field({ flag, text, isAtFault }: { flag: Flag; text: string; isAtFault: boolean }): JSX.Element {
  const identity = { id: flag.flag, name: choiceFor(flag), ...(isAtFault && invalid(PROBLEM_ID)) };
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
