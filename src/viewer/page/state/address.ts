import type { Choices } from "../../worker/protocol.ts";
import { VIEW_STATE_KEYS, type ViewState } from "./view-state.ts";

// The URL's fragment holds the input, the user's choices and their view state:
// #scenario=storm&policy=b&seq=120&t=31.5&machine=2&job=17

/** What to run. With neither a scenario nor a file, it is the command's own input. */
export interface PageRequest {
  readonly scenario?: string;
  /** The name of a file that was dropped in, which a URL cannot bring back. */
  readonly file?: string;
  readonly choices: Choices;
  /** A second run: the same input under this policy, or else another file. */
  readonly beside?: string;
  readonly besideFile?: string;
}

export interface Address {
  readonly request: PageRequest;
  readonly viewState: ViewState;
}

export function parseAddress(hash: string): Address {
  const { scenario, file, beside, besideFile, ...rest } = Object.fromEntries(
    new URLSearchParams(hash.slice(1)),
  );
  const part = (isViewState: boolean): Choices =>
    Object.fromEntries(
      Object.entries(rest).filter(([key]) => VIEW_STATE_KEYS.some((known) => known === key) === isViewState),
    );
  return { request: { scenario, file, choices: part(false), beside, besideFile }, viewState: part(true) };
}

export function formatAddress(
  { scenario, file, choices, beside, besideFile }: PageRequest,
  viewState: ViewState = {},
): string {
  const entries = Object.entries({ scenario, file, ...choices, beside, besideFile, ...viewState });
  return `#${new URLSearchParams(entries.filter(([, text]) => text !== undefined) as string[][])}`;
}
