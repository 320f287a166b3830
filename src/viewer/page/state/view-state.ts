export const VIEW_STATE_KEYS = [
  "side",
  "seq",
  "t",
  "machine",
  "job",
  "nth",
  "from",
  "to",
  "in",
  "out",
  "tour",
] as const;

/** Where the user is in a run, as the URL spells it. Times are on the input's clock. */
export type ViewState = { readonly [Key in (typeof VIEW_STATE_KEYS)[number]]?: string };

export type Colouring = "class" | "wait" | "outcome";
