import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { goTo, seriousFaults, squeezed, view } from "./browser.ts";

test("a site's page shades what is out of use, and shows the GPUs, who is at a limit and who waits", async (context) => {
  const { write, path } = workspace();
  const jobs = [
    { user: "ann", size: 20, gpus: 1, queue: "long" },
    { user: "ann", size: 10, queue: "long" },
    { user: "bob", size: 10, gpus: 2, queue: "short" },
    { user: "bob", size: 10, release: 90, queue: "short" },
  ].map((job) => ({ release: 0, ...job }));
  const site = {
    limits: [{ user: "*", jobs: 1 }],
    capacity: [{ from: 40, to: 50, processors: 2 }],
    maintenance: [{ from: 60, to: 70 }],
  };
  write("site.json", JSON.stringify({ machines: 4, gpus: 2, policy: "easy", site, workload: { jobs } }));
  const page = await view(context, [path("site.json")], "#t=5");
  expect(squeezed(await page.innerText(".limits"))).toContain(
    "user ann: 1 job running, with a limit of 1; 1 blocked",
  );
  expect(squeezed(await page.innerText(".queue tbody"))).toBe("2 1 10 5 limit 3 1 10 5 in 15");
  expect(await page.innerText(".timeline")).toMatch(/lost capacity[\s\S]*maintenance[\s\S]*1 of 2 in use/);
  expect(squeezed(await page.innerText(".waits tbody"))).toContain("user ann 2 10 20 50%");

  // The run lasts 100, and these are the colours of its second and fourth processors at 35, 45 and 65.
  const [before, reduced, maintained] = await page
    .locator(".gantt canvas")
    .first()
    .evaluate((canvas: HTMLCanvasElement) =>
      [0.35, 0.45, 0.65].map((share) =>
        [0.4, 0.9].map((depth) => {
          const [x, y] = [68 + (canvas.width - 68) * share, 16 + (canvas.height - 16) * depth];
          return canvas.getContext("2d").getImageData(x, y, 1, 1).data.join();
        }),
      ),
    );
  const [idle] = before;
  expect([...before, ...reduced, ...maintained].map((shade) => shade === idle)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(maintained[1]).not.toBe(reduced[1]);
  expect(await seriousFaults(page)).toEqual([]);

  await goTo(page, "t=45&job=2");
  expect(await page.innerText(".processors")).toContain("capacity 2");
  expect(await page.innerText(".job")).toContain("its user was at a limit");
});
