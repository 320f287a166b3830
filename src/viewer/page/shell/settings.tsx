import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Family } from "../../../../machines/policies.ts";
import { type Admission, hasPhases, SHEDDERS, statedCluster } from "../../../../machines/setup.ts";
import { NO_SHEDDER } from "../../worker/protocol.ts";
import { FAMILY_TITLES, MENU, menuEntryOf, SHEDDER_DOES } from "../policies.ts";
import type { Session } from "../state/session.ts";
import { viewOf } from "../views/registry.ts";

/**
 * The input is uncontrolled, because Preact would reset a controlled one at every render, even in the middle
 * of typing.
 */
function NumberField(props: {
  name: string;
  label: string;
  title: string;
  value: string;
  disabled: boolean;
  onEnter: (text: string) => void;
}): JSX.Element {
  const { name, label, title, value, disabled, onEnter } = props;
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
  return (
    <label class="field" title={title}>
      {label}
      <input ref={field} name={name} inputMode="decimal" disabled={disabled} onChange={enter} />
    </label>
  );
}

/** The settings that are changed most often. Each shows what was typed, or else what the run used. */
export function Settings({ session }: { session: Session }): JSX.Element {
  const { choices } = session;
  const run = session.loaded.value?.first;
  const setup = run?.recording.setup;
  const policy = setup?.policy;
  const spec = choices.policy ?? (policy ? (menuEntryOf(policy)?.spec ?? "custom") : "");
  const admission: Admission | undefined = policy && !hasPhases(policy) ? policy : undefined;

  const field = (name: string, label: string, title: string, actual: number | undefined): JSX.Element => (
    <NumberField
      key={name}
      {...{ name, label, title }}
      value={choices[name] ?? String(actual ?? "")}
      disabled={spec === "custom"}
      onEnter={(text) => session.choose({ [name]: text })}
    />
  );
  return (
    <>
      <label class="field">
        Policy
        <select
          name="policy"
          value={spec}
          onChange={({ currentTarget }) => session.choose({ policy: currentTarget.value })}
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
        </select>
      </label>
      {policy &&
        hasPhases(policy) &&
        field(
          "epsilon",
          "Dial ε",
          "How much is rejected, between 0 and 1. It is a dial, not a cap.",
          policy.epsilon,
        )}
      {admission && policy?.name !== "shed-largest" && (
        <label class="field" title="A rule that rejects some jobs as they arrive">
          Shed
          <select
            name="shed"
            value={admission.shed ?? NO_SHEDDER}
            disabled={spec === "custom"}
            onChange={({ currentTarget }) => session.choose({ shed: currentTarget.value })}
          >
            <option>{NO_SHEDDER}</option>
            {SHEDDERS.map((shed) => (
              <option key={shed} title={SHEDDER_DOES[shed]}>
                {shed}
              </option>
            ))}
          </select>
        </label>
      )}
      {(admission?.shed || admission?.budget) &&
        field(
          "budget",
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
        `${run ? viewOf(run).machineTitle : "Machine"}s`,
        "The size of the cluster",
        setup && statedCluster(setup).machines,
      )}
    </>
  );
}
