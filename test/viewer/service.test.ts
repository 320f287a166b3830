import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { story } from "../support/runs.ts";
import { drop, enter, expectSummary, squeezed, view } from "./browser.ts";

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

  // A shared queue does not say which server ran a job, so a filter by server has to wait.
  await page.fill(".jobs [aria-label='Ran on server']", "1");
  expect(await page.innerText(".jobs header")).toContain("3 of 6 jobs");
  await page.selectOption("#setting-policy", "shared-queue");
  await expect.poll(() => page.innerText(".jobs header")).toMatch(/^Jobs\s+6 jobs/);
  expect(await page.locator(".filters [type=number]").count()).toBe(0);
});

test("reports of runs with clients and with site rules reach their results, and show requests first", async (context) => {
  const { write, flowshed, read } = workspace();
  function report(name, scenario) {
    write(`${name}.json`, JSON.stringify(scenario));
    const { stdout } = flowshed(["run", `${name}.json`, "--html", `${name}.html`]);
    return { stdout, files: { [`${name}.html`]: read(`${name}.html`) } };
  }
  const jobs = Array.from({ length: 40 }, (_, i) => [i, 7]);
  const clients = { timeout: 9, retries: 2, backoff: 2, jitter: 0.5, throttle: { tokens: 8 } };
  const codel = { name: "round-robin", serve: "codel", target: 1, interval: 5 };
  const service = report("service", story(codel, jobs, { machines: 2, clients }));
  const site = { limits: [{ user: "*", jobs: 2 }], holds: [0, 3] };
  const batch = report("site", story("easy", jobs, { machines: 4, site, demand: 1.3 }));

  const page = await view(context, []);
  await drop(page, batch.files);
  await expectSummary(page, batch.stdout);
  expect(await page.innerText("main")).not.toMatch(/different result|conservative/);

  await drop(page, service.files);
  await expectSummary(page, service.stdout);
  expect(await page.innerText("main")).not.toContain("different result");
  expect(await page.innerText(".headline dt")).toBe("Succeeded");
  expect(await page.innerText(".timeline")).toMatch(/Attempts.*Goodput.*Failures/s);
  await page.click('.throttle-chart [data-edge$="closed"] .count');
  expect(await page.getAttribute(".throttle-chart .state.lit", "data-state")).toBe("closed");
  await page.click('.codel-chart [aria-label^="Next"]');
  expect(await page.innerText(".codel-chart h2")).toBe("CoDel on server 1");

  await page.fill(".jobs [aria-label='Part of an id']", "3");
  await page.click(".jobs tbody button:text-is('3')");
  expect(await page.innerText(".job")).toMatch(/Request 3.*Attempt 1.*tries again.*Attempt 2/s);
});
