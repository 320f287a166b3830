import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useRovingTabindex } from "./roving-tabindex.ts";

/** SVG paths on a 16 by 16 grid. */
const ICONS = {
  play: "M5 3v10l8-5z",
  pause: "M4.5 3h1.5v10h-1.5zM10 3h1.5v10h-1.5z",
  start: "M4 3.5v9M12 3.5v9l-6-4.5z",
  end: "M12 3.5v9M4 3.5v9l6-4.5z",
  back: "M10 4l-4 4 4 4",
  forward: "M6 4l4 4-4 4",
  plus: "M3.5 8h9M8 3.5v9",
  minus: "M3.5 8h9",
  fit: "M2.5 4v8M13.5 4v8M5 8h6M6.5 6l-2 2 2 2M9.5 6l2 2-2 2",
  close: "M4 4l8 8M12 4l-8 8",
  theme: "M13 9.5a5.5 5.5 0 1 1-6.5-6.5a4.5 4.5 0 0 0 6.5 6.5z",
};

export function IconButton(props: {
  icon: keyof typeof ICONS;
  label: string;
  onClick: () => void;
  disabled?: boolean;
}): JSX.Element {
  const { icon, label, ...rest } = props;
  return (
    <button type="button" class={`icon ${icon}`} title={label} aria-label={label} {...rest}>
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
}

interface CardProps {
  readonly name: string;
  readonly title: string;
  /** What it shows, for a first-time visitor. */
  readonly about?: string;
  readonly tools?: ComponentChildren;
  /** With nothing to show, it takes no more room than it needs. */
  readonly isEmpty?: boolean;
  readonly children?: ComponentChildren;
}

export function Card({ name, title, about, tools, isEmpty, children }: CardProps): JSX.Element {
  return (
    <section class={`card ${name}${isEmpty ? " is-empty" : ""}`} aria-label={title}>
      <header>
        <h2 tabIndex={-1}>{title}</h2>
        {about && <span class="hint">{about}</span>}
        {tools && <span class="tools">{tools}</span>}
      </header>
      {children}
    </section>
  );
}

/** An entry of a legend. */
export function Key(props: {
  colourName?: string;
  shape?: "dashes" | "corner" | "hatch" | "cross" | "promised";
  children: string;
}): JSX.Element {
  return (
    <span class="key">
      <i class={props.shape} style={props.colourName && { background: `var(--${props.colourName})` }} />
      {props.children}
    </span>
  );
}

export function SegmentedControl<Value extends string>(props: {
  label: string;
  value: Value;
  options: Readonly<Record<Value, string>>;
  onChoose: (value: Value) => void;
}): JSX.Element {
  const { label, value, options, onChoose } = props;
  return (
    <fieldset
      ref={useRovingTabindex<HTMLFieldSetElement>({ isRow: true })}
      class="segments"
      aria-label={label}
      title={label}
    >
      {(Object.keys(options) as Value[]).map((option) => (
        <button
          key={option}
          type="button"
          tabIndex={-1}
          aria-pressed={value === option}
          onClick={() => onChoose(option)}
        >
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}

export function Bar({ share, colourName = "accent" }: { share: number; colourName?: string }): JSX.Element {
  return (
    <span class="bar">
      <i style={{ width: `${100 * Math.min(share, 1)}%`, background: `var(--${colourName})` }} />
    </span>
  );
}

/** Markup that our own code wrote, with any text of the user's already escaped. */
export function Markup({ markup, ...rest }: { markup: string } & JSX.IntrinsicElements["div"]): JSX.Element {
  return <div {...rest} dangerouslySetInnerHTML={{ __html: markup }} />;
}

export function Dialog(props: {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => ref.current!.showModal(), []);
  return (
    <dialog ref={ref} aria-label={props.title} onClose={props.onClose}>
      <header>
        <h2>{props.title}</h2>
        <IconButton icon="close" label="Close" onClick={() => ref.current!.close()} />
      </header>
      {props.children}
    </dialog>
  );
}

export function Definitions({ of }: { of: Readonly<Record<string, ComponentChildren>> }): JSX.Element {
  return (
    <dl>
      {Object.entries(of).map(([term, meaning]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A box that scrolls, and is one Tab stop for all the buttons in it. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <section ref={useRovingTabindex()} class="scroll" aria-label={label}>
      {children}
    </section>
  );
}

export function FileButton({
  onFiles,
  multiple,
  children,
}: {
  onFiles: (files: File[]) => void;
  multiple?: boolean;
  children: string;
}): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => picker.current!.click()}>
        {children}
      </button>
      <input
        type="file"
        hidden
        multiple={multiple}
        ref={picker}
        onChange={({ currentTarget }) => {
          if (currentTarget.files!.length > 0) onFiles([...currentTarget.files!]);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** Gives the focus to the cursor's slider, where every key is a shortcut. */
export function focusCursor(): void {
  document.querySelector<HTMLElement>("[role=slider]")!.focus({ preventScroll: true });
}
