import { expect } from "vitest";
import { eventsOf } from "../../support/runs.ts";
import { remove, repeat, violationIn } from "./support.ts";

/**
 * Specifies the checker: given a sound run, when its events are edited, then an invariant is violated.
 * The run is checked before the edits too, so that a violation can only have come from them.
 */
export function given(scenario, settings = {}) {
  const events = eventsOf(scenario, { settings });
  expect(violationIn(events)).toBeUndefined();
  return {
    when(...edits) {
      for (const edit of edits) edit(events);
      return {
        thenViolates(invariant, words) {
          expect(violationIn(events)).toMatchObject({ invariant, message: expect.stringContaining(words) });
        },
      };
    },
  };
}

/** Selects the first event of a type about a job. Jobs count from 1 here, as the ids j1, j2 and so on do. */
export const event = (type, id) => (events) => {
  const found = events.find((each) => each.type === type && each.job === id - 1);
  expect(found, `${type} of j${id}`).toBeDefined();
  return found;
};

export const setup = (events) => events[0].setup;
export const policy = (events) => events[0].setup.policy;

export const changed = (select, fields) => (events) => Object.assign(select(events), fields);
export const removed = (select) => (events) => remove(events, select(events));
export const repeated = (select, fields) => (events) => repeat(events, select(events), fields);
