import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/command.ts";
import { expectSummary, visit } from "./browser.ts";
import { startView } from "./serve.ts";

test("the page shows a fitted run, and diagnoses the record whatever size is being tried", async (context) => {
  const args = [resolve("test/fixtures/recordings/slurm/base.txt"), "--fit", "--machines", "48"];
  const { url, stop } = await startView([...args, "--no-open"]);
  onTestFinished(stop);
  const page = await visit(context, url);
  await expectSummary(page, workspace().flowshed(["run", ...args]).stdout);
  expect(await page.textContent("main")).toContain("The site is fitted to the record on 32 processors.");
  expect(await page.textContent("main")).not.toContain("opens as it was recorded");

  await page.click(".diagnosis button.primary");
  expect(await page.innerText(".diagnosis .verdict")).toContain("No user ever ran more than 3 jobs");
  expect(await page.innerText(".diagnosis .subject")).toContain("32 processors (a guess)");
});
