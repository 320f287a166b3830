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
  /** Changes to the second run alone. Empty text undoes a choice that it would take from the first. */
  readonly besideChoices?: Choices;
}

export interface Address {
  readonly request: PageRequest;
  readonly viewState: ViewState;
}

const BESIDE = "beside.";

export function parseAddress(hash: string): Address {
  const { scenario, file, beside, besideFile, ...rest } = Object.fromEntries(
    new URLSearchParams(hash.slice(1)),
  );
  const part = (accepts: (key: string) => boolean, prefix = ""): Choices =>
    Object.fromEntries(
      Object.entries(rest).flatMap(([key, text]) => (accepts(key) ? [[key.slice(prefix.length), text]] : [])),
    );
  const isViewState = (key: string): boolean => VIEW_STATE_KEYS.some((known) => known === key);
  const isBeside = (key: string): boolean => key.startsWith(BESIDE);
  const choices = part((key) => !isViewState(key) && !isBeside(key));
  return {
    request: { scenario, file, choices, beside, besideFile, besideChoices: part(isBeside, BESIDE) },
    viewState: part(isViewState),
  };
}

export function formatAddress(
  { scenario, file, choices, beside, besideFile, besideChoices = {} }: PageRequest,
  viewState: ViewState = {},
): string {
  const entries = [
    ...Object.entries({ scenario, file, ...choices, beside, besideFile }),
    ...Object.entries(besideChoices).map(([name, text]) => [BESIDE + name, text]),
    ...Object.entries(viewState),
  ];
  return `#${new URLSearchParams(entries.filter(([, text]) => text !== undefined) as string[][])}`;
}
