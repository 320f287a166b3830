import { appendFileSync, existsSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { command as sweepCommand } from "../../src/cli/sweep.ts";
import { study, TRACE, until } from "../studies/sweep/support.ts";

const words = (text) => text.split(" ");

function rowsOf(csv) {
  const [header, ...rows] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

describe("a sweep", () => {
  test("gives each run the figures of `run`, each policy the same jobs, and means over seeds", () => {
    const { flowshed, read } = study();
    const sweep = flowshed(
      words("sweep small.yaml --policy a,greedy --load 0.5,0.9 --seeds 2 --threads 1 --out out"),
    );
    expect(sweep.status).toBe(0);
    expect(sweep.stdout).toMatch(/^greedy +0\.9 +2 .* ± /m);

    const runs = rowsOf(read("out/runs.csv"));
    const single = flowshed(words("run small.yaml --policy greedy --load 0.9 --seed 2 --json")).json();
    expect(runs[7]).toMatchObject({
      policy: "greedy",
      load: "0.9",
      seed: "2",
      "flow.p99": `${single.flow.p99}`,
    });
    const loads = runs.map((run) => run.offeredLoad);
    expect(loads.slice(4)).toEqual(loads.slice(0, 4));
    expect(new Set(loads).size).toBe(4);

    const [x, y] = runs.map((run) => Number(run["flow.mean"]));
    const [point] = rowsOf(read("out/means.csv"));
    expect(Number(point["flow.mean"])).toBeCloseTo((x + y) / 2, 6);
    expect(Number(point["flow.mean.ci95"]) / (Math.abs(x - y) / 2)).toBeCloseTo(12.706, 2);
  });

  test("runs batch policies, one's own among them, on the cluster that the record implies", () => {
    const { flowshed, read, write } = study();
    write("wide.csv", "release,size,processors,start\n0,10,4,0\n1,5,4,10\n2,1,4,15\n");
    write("wide.yaml", "policy: { name: fcfs, order: shortest }\nworkload: { trace: wide.csv }\n");
    const policies = `${resolve("scenarios/first-fit.mjs")},recorded`;
    const { stdout } = flowshed([
      "sweep",
      "wide.yaml",
      "--policy",
      policies,
      "--threads",
      "1",
      "--out",
      "out",
    ]);
    expect(stdout).toMatch(/^policy +runs +Mean wait/);
    expect(rowsOf(read("out/runs.csv"))).toMatchObject([
      { clusterSize: "4", "wait.mean": "6" },
      { clusterSize: "4", "wait.max": "13" },
    ]);
  });

  test("can vary the trace, and how it is read", () => {
    const { flowshed, read, write } = study();
    write("wide.csv.gz", gzipSync("release,size,processors\n0,5,3\n"));
    const grid = "--set workload.trace.path=jobs.csv,wide.csv.gz --set workload.trace.wide=ignore,split";
    flowshed(words(`sweep jobs.csv --machines 2 ${grid} --threads 1 --out out`));
    expect(rowsOf(read("out/runs.csv")).map((run) => run["jobs.arrived"])).toEqual(["60", "60", "1", "3"]);
  });

  test("reports failing runs, even one that ends its thread, and finishes the rest", () => {
    const { flowshed, read, write } = study();
    write("quits.mjs", 'export default { name: "quits", dispatch: () => process.exit(3) };');
    const { status, stderr } = flowshed(
      words("sweep small.yaml --policy ./quits.mjs,b:serve=fifo,a --threads 1 --out out"),
    );
    expect(status).toBe(1);
    expect(stderr).toContain("Run 2 (policy=b:serve=fifo seed=1) failed: Policy b cannot serve fifo.");
    expect(rowsOf(read("out/runs.csv")).map((run) => [run["jobs.arrived"], run.error])).toEqual([
      ["", expect.stringContaining("exited")],
      ["", expect.stringContaining("cannot serve")],
      ["60", ""],
    ]);
  });

  test.for([
    ["small.yaml --set polcy.alpha=1", 'Did you mean "policy"'],
    ["small.yaml --epsilon 0.1,2", "policy.epsilon is 2"],
    ["small.yaml --seed 1,x", "seed is"],
    ["small.yaml --policy ./absent.mjs", "no such file"],
    ["small.yaml --shard 3/2", "Write it as 3/8"],
    ["small.yaml --machines 2 4", "commas"],
    ["jobs.csv --policy a,b", "how many machines"],
  ])("refuses %s before it writes anything", async ([args, message]) => {
    const { path } = study();
    const [input, ...flags] = words(args);
    sweepCommand.exitOverride().configureOutput({ writeErr: () => {} });
    const parsing = sweepCommand.parseAsync([path(input), ...flags, "--out", path("out")], { from: "user" });
    await expect(parsing).rejects.toThrow(message);
    expect(existsSync(path("out"))).toBe(false);
  });

  test("refuses a pipe, with status 2", () => {
    const result = study().flowshed(words("sweep - --machines 2"), { input: TRACE });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("Save it as a file") });
  });

  test("does not overwrite a file that it did not make", () => {
    const { flowshed, read, write } = study();
    write("report.html", "mine");
    expect(flowshed(words("sweep small.yaml --out .")).status).toBe(2);
    expect(read("report.html")).toBe("mine");
  });
});

describe("resuming", () => {
  test.for([
    ["SIGKILL", null],
    ["SIGINT", 130],
  ])("after %s repeats no finished run, and loses none", async ([signal, status]) => {
    const { flowshed, start, started, write, path, files } = study();
    const command = (out) => words(`sweep small.yaml --policy ./held.mjs --seeds 5 --threads 1 --out ${out}`);
    write("hold", "3");
    const sweep = start(command("out"));
    await until(() => started() === 3);
    expect(await sweep.kill(signal)).toBe(status);
    appendFileSync(path("out/results.jsonl"), '{"run":2,"figures":{"flow.me');

    rmSync(path("hold"));
    expect(flowshed(command("out")).stderr).toMatch(/line 4: leaving out 1 damaged line.*2 already done/s);
    expect(started()).toBe(3 + 3);
    flowshed(command("whole"));
    expect(files("out")).toEqual(files("whole"));
  });

  test("refuses the results of another grid, scenario, trace or policy module, and leaves them alone", () => {
    const { flowshed, read, write, files } = study();
    write("small.yaml", "machines: 2\nworkload: { trace: jobs.csv }\n");
    const command = words("sweep small.yaml --policy ./held.mjs --out out");
    flowshed(command);
    const before = files("out");
    expect(flowshed([...command, "--seeds", "2"]).stderr).toContain("the grid is different");
    for (const [file, addition, part] of [
      ["held.mjs", "\n// changed", "policy module"],
      ["jobs.csv", "500,1\n", "trace"],
      ["small.yaml", "norm: 2\n", "scenario"],
    ]) {
      write(file, read(file) + addition);
      expect(flowshed(command)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`the ${part} is`),
      });
    }
    expect(files("out")).toEqual(before);
  });
});

describe("shards", () => {
  test("from different folders, counted from 0 or 1, merge into the bytes of a local sweep", () => {
    const { flowshed, path, files } = study();
    const sweep = (input, rest) =>
      flowshed(["sweep", input, ...words(`--policy a,random --machines 2 --seeds 2 --threads 1 ${rest}`)]);
    sweep("jobs.csv", "--out local");
    sweep("jobs.csv", "--out here --shard 1/3");
    sweep(path("jobs.csv"), "--out there --shard 0/3");
    expect(flowshed(words("sweep --merge here there"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Finish these shards of 3: 2."),
    });
    sweep("./jobs.csv", "--out here --shard 2/3");
    expect(readdirSync(path("here")).sort()).toEqual(["shard-1-of-3.jsonl", "shard-2-of-3.jsonl"]);
    expect(flowshed(words("sweep --merge here there")).status).toBe(0);
    expect(files("here")).toEqual(files("local"));
  });

  test("stored results of format 1 give their tables again", () => {
    const { flowshed, read } = study();
    const { stdout } = flowshed([
      "sweep",
      "--merge",
      resolve("test/studies/sweep/fixtures/results-v1.jsonl"),
      "--out",
      "out",
    ]);
    expect(stdout).toMatch(/^b:serve=fifo +0 +failed/m);
    expect(rowsOf(read("out/means.csv"))[0]).toMatchObject({ policy: "a", runs: "2", "jobs.arrived": "12" });
  });
});
