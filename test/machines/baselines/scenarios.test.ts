import { expect, test } from "vitest";
import { compare, load } from "../../../src/index.ts";
import { eventsOf, jobRows } from "../../support/runs.ts";

test("in lure least-work never catches up, a good schedule has no wait, and one rejection clears it", async () => {
  const foresight = { name: "foresight", dispatch: (_, candidates) => candidates.at(-1) };
  const { results, policies } = await compare("lure", ["least-work", foresight, "b", "greedy"]);
  const [lured, , shedding, greedy] = results;
  expect(lured.flow).toMatchObject({ mean: 100, max: 100 });
  expect(policies[1].ratio).toBe(1);
  expect(shedding).toMatchObject({ jobs: { rejected: 1 }, flow: { max: 5 } });
  expect(greedy.flow.max).toBe(greedy.duration);
});

test("in imperfect a backlog builds during maintenance and drains, and round-robin swamps the old machines", async () => {
  const input = await load("imperfect");
  const meanFlow = (rows) => rows.reduce((sum, { flow }) => sum + Number(flow), 0) / rows.length;
  const rows = jobRows(eventsOf(input));
  const around = (time) => meanFlow(rows.filter(({ release }) => Math.abs(release - time) < 900));
  expect(around(8100)).toBeGreaterThan(5 * Math.max(around(3600), around(25_000)));

  const blind = jobRows(eventsOf(input, { settings: { policy: "round-robin" } }));
  const [onNew, onOld] = [true, false].map((isNew) =>
    meanFlow(blind.filter(({ machine }) => machine < 2 === isNew)),
  );
  expect(onOld).toBeGreaterThan(10 * onNew);
});
