import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { view } from "./browser.ts";

test.for([
  ["blocks", { policy: "easy", machines: 600 }, { distribution: "choice", values: [1, 16, 128] }],
  ["lanes", { policy: "least-work", machines: 600 }, undefined],
])(
  "a summary of %s that has been panned is the one that is drawn afresh",
  async ([, cluster, processors], context) => {
    const { write, path } = workspace();
    const size = { distribution: "log-normal", mean: 60, sigma: 1 };
    const generate = { count: 8000, arrivals: { process: "poisson", load: 0.7 }, size, processors };
    write("busy.json", JSON.stringify({ ...cluster, workload: { generate } }));
    const page = await view(context, [path("busy.json")]);
    /** The mean redness of each band of 20 columns, which a shift of half a pixel hardly changes. */
    const bands = () =>
      page.$eval(".gantt canvas", (canvas: HTMLCanvasElement) =>
        Array.from({ length: Math.floor(canvas.width / 20) }, (_, band) => {
          const { data } = canvas.getContext("2d").getImageData(20 * band, 0, 20, canvas.height);
          return data.reduce((sum, value, i) => sum + (i % 4 ? 0 : value), 0) / (data.length / 4);
        }),
      );
    const gap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

    for (const key of ["0", "+"]) await page.keyboard.press(key);
    const before = await bands();
    for (const key of ["d", "d", "a"]) await page.keyboard.press(key);
    const panned = await bands();
    for (const name of ["Outcome", "Size"]) await page.click(`.gantt-heading >> text=${name}`);
    expect(gap(panned, await bands())).toBeLessThan(4);
    expect(gap(panned, before)).toBeGreaterThan(8);
  },
);
