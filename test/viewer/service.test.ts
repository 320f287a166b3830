import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { story } from "../support/runs.ts";
import { enter, squeezed, view } from "./browser.ts";

test("a service has a row for each slot, and shows a server's slots and queue at the cursor", async (context) => {
  const { write, path } = workspace();
  const jobs = new Array(6).fill([0, 10]);
  write("service.json", JSON.stringify(story("round-robin", jobs, { machines: 2, slots: 2 })));
  const page = await view(context, [path("service.json")], "#t=5");
  expect(squeezed(await page.innerText(".machine"))).toMatch(/Server 0.*2 of 2 slots in use 1 3 1 waiting 5/);

  // The last row is slot 1 of server 1, which runs job 4 for the first half of the run.
  const chart = await page.locator(".gantt").boundingBox();
  await page.mouse.click(chart.x + 68 + (chart.width - 68) / 4, chart.y + chart.height - 12);
  expect(await page.innerText(".job h2")).toBe("Job 4");
  expect(await page.innerText(".job")).toContain("Started in slot 1.");

  await enter(page, "#setting-slots", "3");
  await expect.poll(() => page.innerText(".summary")).toContain("2 servers of 3 slots");
});
