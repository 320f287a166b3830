import { InvariantChecker } from "../../../src/analysis/invariants/checker.ts";

export function violationIn(events) {
  const checker = new InvariantChecker(events[0].setup);
  for (const event of events) checker.add(event);
  return checker.violation;
}

export const first = (events, type, test = () => true) =>
  events.find((event) => event.type === type && test(event));
export const remove = (events, event) => events.splice(events.indexOf(event), 1);
export const repeat = (events, event, change = {}) =>
  events.splice(events.indexOf(event) + 1, 0, { ...event, ...change });
