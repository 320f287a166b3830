import { afterEach, expect, test, vi } from "vitest";
import { needRedis, needTrace } from "./needs.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const context = { task: { name: "some test" }, skip: () => "skipped" };
const trace = () => needTrace(context, "absent.swf");

test.each([
  ["a trace, with no folder", { CI: "true", FLOWSHED_TRACES: "" }, trace],
  ["a trace, outside CI", { CI: "", FLOWSHED_TRACES: "test" }, trace],
  ["a program, outside CI", { CI: "", PATH: "test" }, () => needRedis(context)],
])("the want of %s, is an announced skip", (_, env, need) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const warn = vi.spyOn(console, "warn").mockReturnValue();
  expect(need()).toBe("skipped");
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Skipped "some test": it needs'));
});

test.each([
  ["a trace that its folder lacks", { FLOWSHED_TRACES: "test" }, trace],
  ["a missing program", { PATH: "test" }, () => needRedis(context)],
])("%s fails CI", (_, env, need) => {
  for (const [name, value] of Object.entries({ ...env, CI: "true" })) vi.stubEnv(name, value);
  expect(need).toThrow(/CI may not skip it/);
});
