import type { JSX, TargetedKeyboardEvent } from "preact";
import { quoted } from "../../../base/printable.ts";
import type { OpenRun } from "../state/open-run.ts";

/** Enter opens the job with the id typed or, where several share it, the next of them. */
export function JobIdField(props: {
  run: OpenRun;
  label: string;
  value: string;
  onInput: (event: Event) => void;
}): JSX.Element {
  const { run, label, value, onInput } = props;
  function onKey({ key, currentTarget: field }: TargetedKeyboardEvent<HTMLInputElement>): void {
    field.setCustomValidity("");
    if (key !== "Enter" || field.value === "") return;
    const { jobs } = run.recording;
    const exact = jobs.named(field.value);
    const named = exact.length > 0 ? exact : jobs.named(field.value.trim());
    if (named.length === 0) field.setCustomValidity(`No job has the id ${quoted(field.value)}.`);
    if (field.reportValidity()) run.openJob(named.find((job) => job > (run.job.value ?? -1)) ?? named[0]);
  }
  return (
    <input
      type="search"
      aria-label={label}
      placeholder="Job id"
      enterKeyHint="go"
      value={value}
      onInput={onInput}
      onKeyDown={onKey}
    />
  );
}
