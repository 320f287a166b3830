import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Family } from "../../../../machines/policies.ts";
import { type Admission, hasPhases, SHEDDERS, statedCluster } from "../../../../machines/setup.ts";
import { NO_SHEDDER, SHED_BUDGET } from "../../worker/protocol.ts";
import { IconButton } from "../parts.tsx";
import { FAMILY_TITLES, MENU, menuEntryOf, SHEDDER_DOES } from "../policies.ts";
import type { Session } from "../state/session.ts";
import { viewOf } from "../views/registry.ts";
import { invalid, useChooser } from "./refusal.ts";
import { ProblemText } from "./status.tsx";

/**
 * The input is uncontrolled, because Preact would reset a controlled one at every render, even in the middle
 * of typing.
 */
function NumberField(props: {
  name: string;
  value: string;
  disabled: boolean;
  onEnter: (text: string) => void;
}): JSX.Element {
  const { value, onEnter, ...attributes } = props;
  const field = useRef<HTMLInputElement>(null);
  function show(): void {
    field.current!.value = value;
  }
  function enter(): void {
    const text = field.current!.value.trim();
    show();
    onEnter(text);
  }
  useLayoutEffect(show, [value]);
  return <input ref={field} inputMode="decimal" onChange={enter} {...attributes} />;
}

const PROBLEM_ID = "setting-problem";

/** The settings that are changed most often. Each shows what was typed, or else what the run used. */
export function Settings({ session }: { session: Session }): JSX.Element {
  const { choices } = session;
  const { refusal, choose, dismiss } = useChooser(session);
  const run = session.run.value;
  const setup = run?.recording.setup;
  const policy = setup?.policy;
  const spec = choices.policy ?? (policy ? (menuEntryOf(policy)?.spec ?? "custom") : "");
  const hasShedders = run && viewOf(run).comparison.shedderBase;
  const admission: Admission | undefined = hasShedders && policy && !hasPhases(policy) ? policy : undefined;

  const identity = (name: string): { id: string; name: string } => ({
    id: `setting-${name}`,
    name,
    ...(refusal && name in refusal.changes && invalid(PROBLEM_ID)),
  });
  const labelled = (
    name: string,
    label: string,
    title: string | undefined,
    control: JSX.Element,
  ): JSX.Element => (
    <span key={name} class="setting">
      <label
        for={`setting-${name}`}
        class="field"
        title={title}
        onKeyDown={({ key }) => key === "Escape" && dismiss()}
      >
        {label}
        {control}
      </label>
      {refusal && name in refusal.changes && (
        <div class="refusal">
          <ProblemText id={PROBLEM_ID} problem={refusal.problem} />
          <IconButton icon="close" label="Keep the run's own value (Esc)" onClick={dismiss} />
        </div>
      )}
    </span>
  );
  function field(name: string, label: string, title: string, actual: number | undefined): JSX.Element {
    const current = choices[name] ?? String(actual ?? "");
    return labelled(
      name,
      label,
      title,
      <NumberField
        value={refusal?.changes[name] ?? current}
        disabled={spec === "custom"}
        onEnter={(text) => (text === current ? dismiss() : choose({ [name]: text }))}
        {...identity(name)}
      />,
    );
  }
  return (
    <>
      {labelled(
        "policy",
        "Policy",
        undefined,
        <select
          value={spec}
          onChange={({ currentTarget }) => choose({ policy: currentTarget.value })}
          {...identity("policy")}
        >
          {!MENU.some((entry) => entry.spec === spec) && <option>{spec}</option>}
          {(Object.keys(FAMILY_TITLES) as Family[]).map((family) => (
            <optgroup key={family} label={FAMILY_TITLES[family]}>
              {MENU.filter((entry) => entry.family === family).map((entry) => (
                <option key={entry.spec} title={entry.does}>
                  {entry.spec}
                </option>
              ))}
            </optgroup>
          ))}
        </select>,
      )}
      {policy &&
        hasPhases(policy) &&
        field(
          "epsilon",
          "Dial ε",
          "How much is rejected, between 0 and 1. It is a dial, not a cap.",
          policy.epsilon,
        )}
      {admission &&
        policy?.name !== "shed-largest" &&
        labelled(
          "shed",
          "Shed",
          "A rule that rejects some jobs as they arrive",
          <select
            value={admission.shed ?? NO_SHEDDER}
            disabled={spec === "custom"}
            onChange={({ currentTarget }) => choose({ shed: currentTarget.value })}
            {...identity("shed")}
          >
            <option>{NO_SHEDDER}</option>
            {SHEDDERS.map((shed) => (
              <option key={shed} title={SHEDDER_DOES[shed]}>
                {shed}
              </option>
            ))}
          </select>,
        )}
      {(admission?.shed || admission?.budget) &&
        field(
          SHED_BUDGET,
          "Budget",
          "The most that may be rejected, as a share of the jobs' weight",
          admission.budget,
        )}
      {admission?.shed &&
        field(
          "work-budget",
          "Work budget",
          "The most that may be rejected, as a share of the work",
          admission.workBudget,
        )}
      {policy &&
        hasPhases(policy) &&
        field(
          "norm",
          "Norm",
          "1 minds the total flow time, and higher minds the slowest jobs more",
          setup.norm,
        )}
      {field(
        "machines",
        `${run?.machineTitle ?? "Machine"}s`,
        "The size of the cluster",
        setup && statedCluster(setup).machines,
      )}
      {setup?.slots && field("slots", "Slots", "How many jobs each server runs at once", setup.slots)}
    </>
  );
}
