import { Command } from "commander";
import { expect, onTestFinished, test, vi } from "vitest";
import { addGridFlags, axesFrom } from "../../src/cli/grid-flags.ts";
import { addRunFlags, choiceFrom } from "../../src/cli/shared/run-flags.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { SCENARIO_FLAGS } from "../../src/scenario/flags.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { planSweep } from "../../src/studies/sweep/sweep.ts";

const dozen = await loadInput("dozen", {});
const parsed = (add, line) =>
  add(new Command().exitOverride()).parse(line.split(" "), { from: "user" }).opts();
const settingsOf = async (line) => (await choiceFrom(parsed(addRunFlags, line))).settings;

test.for(SCENARIO_FLAGS.filter(({ name }) => !["policy", "limit", "clients", "demand"].includes(name)))(
  "$flag sets $key in a run and a sweep",
  async ({ flag, key }) => {
    expect(await settingsOf(`${flag} 0.5`)).toEqual({ [key]: 0.5 });
    expect(axesFrom(parsed(addGridFlags, `${flag} 1,2`))).toEqual([{ key, values: [1, 2] }]);
  },
);

test("a sweep's axes keep the order that stored results have", () => {
  const line = "--seed 1 --resolution 1 --norm 1 --load 1 --machines 1 --budget 1 --epsilon 1 --policy a";
  expect(
    axesFrom(parsed(addGridFlags, line))
      .map(({ key }) => key)
      .join(" "),
  ).toBe("policy policy.epsilon policy.budget machines load norm resolution seed");
});

test.for([
  "--budget 0.01 --epsilon 0.1",
  "--budget 0.01 --policy a:epsilon=0.1",
  "--epsilon 0.1 --policy b:budget=0.01",
  "--budget 0.01 --policy shed-largest:epsilon=0.1",
  "--policy a:epsilon=0.1:budget=0.01",
  "--budget 0.01 --set policy.epsilon=0.1",
  "--budget 0.01 --set policy=a:epsilon=0.1",
  '--budget 0.01 --set policy={"epsilon":0.1}',
  "--set policy.budget=0.01 --policy a:epsilon=0.1",
])("%s is a conflict", async (line) => {
  const settings = await settingsOf(line);
  expect(() => prepare(dozen, settings)).toThrow(/both epsilon and budget/);
  await expect(planSweep(dozen, axesFrom(parsed(addGridFlags, line)))).rejects.toThrow(
    /both epsilon and budget/,
  );
});

test("of two values for one key, the user hears which holds", async () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const settings = await settingsOf("--budget 0.01 --policy a:budget=0.2 --seed 3 --set seed=4 --norm 2");
  expect(settings).toMatchObject({ "policy.budget": 0.2, seed: 3 });
  expect(write.mock.calls.flat()).toEqual([
    "policy.budget is given twice: using 0.2, and not 0.01.\n",
    "seed is given twice: using 3, and not 4.\n",
  ]);
});
