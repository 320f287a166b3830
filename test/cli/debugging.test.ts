import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { diff, explain, exportLog, load, shrink, stateAt } from "../../src/index.ts";
import { MAIN } from "../support/command.ts";
import { logSpace } from "../support/logs.ts";
import { eventsOf, story } from "../support/runs.ts";

test("the investigation in the manual runs, and prints what it shows", () => {
  const { folder, path, write } = logSpace();
  write("flowshed", `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`);
  chmodSync(path("flowshed"), 0o755);
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
  const blocks = [...readFileSync("docs/debugging.md", "utf8").matchAll(/```console\n(.*?)```/gs)];
  const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  expect(steps.length).toBeGreaterThan(10);
  for (const step of steps) {
    const [command, ...shown] = step.trimEnd().split("\n");
    const { stdout } = spawnSync("sh", ["-c", `exec 2>&1; ${command}`], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    // A line that is only an ellipsis stands for any lines.
    const lines = shown.map((line) =>
      line.trim() === "…" ? "(.*\\n)*" : `${line.replace(/\W/g, "\\$&")}\\n`,
    );
    expect(stdout.replace(/\n+$/, "\n"), command).toMatch(new RegExp(`^${lines.join("")}$`));
  }
});

test("the stepper takes piped commands, and carries on after a bad one", async () => {
  const { flowshed, record } = logSpace();
  const commands = [
    "back",
    "next 3",
    "",
    "rejection",
    "r",
    "r",
    "back phase",
    "job j2",
    "job",
    "nxet",
    "time 10.5",
  ];
  const input = [...commands, "goto 41", "explain", "quit", "next"].join("\r\n");
  const { status, stdout, stderr } = flowshed(["replay", record(await load("dozen")), "--step"], { input });
  const answers = stdout
    .split(/^> .*\n/m)
    .map((answer) => /after event (\d+)/.exec(answer)?.[1] ?? answer.split("\n")[0]);
  expect(answers).toEqual([
    "0",
    "This is the first event.",
    "3",
    "6",
    "41",
    "50",
    "There is no later rejection.",
    "17",
    "18",
    "19",
    "",
    "42",
    "41",
    "Job j8 was rejected at 9: too large for the current estimate.",
    "",
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean "next"?')]);
});

test("diff and verify exit with 1 when their check fails", () => {
  const { flowshed, record, read, write } = logSpace();
  const [a, b] = ["a", "b"].map((policy) => record(story(policy, [[0, 5]]), `${policy}.jsonl`));
  write("edited.jsonl", read("a.jsonl").replace('"flow":5', '"flow":4'));
  expect(flowshed(["diff", a, "-"], { input: read("a.jsonl") }).status).toBe(0);
  const different = flowshed(["diff", a, b, "--json"]);
  expect([different.status, different.json().settings[0].values]).toEqual([1, ["a", "b"]]);
  expect(flowshed(["verify", a]).status).toBe(0);
  expect(flowshed(["verify", "edited.jsonl"]).status).toBe(1);
});

test("events are listed up to a damaged line, which is then named", () => {
  const { flowshed, record, read, write } = logSpace();
  record(story("random", [[0, 5]]));
  write("run.jsonl", read("run.jsonl").replace("job.completed", "oops"));
  const { status, stdout, stderr } = flowshed(["replay", "run.jsonl", "--events", "--json"]);
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).seq),
  ).toEqual([0, 1, 2, 3]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("run.jsonl, line 5")]);
});

test("a hostile id stays text in every output, and survives shrinking", async () => {
  const { flowshed, record, save } = logSpace();
  const id = "=1+\u001b[2J\u009b\u202e\n#: x";
  const scenario = { machines: 1, policy: "random", workload: { jobs: [{ id, release: 0, size: 5 }] } };
  const [log, other] = [
    record(scenario),
    record({ ...scenario, policy: { name: "random", timeout: 1 } }, "other"),
  ];
  const outputs = [
    ["replay", log, "--at", "1"],
    ["replay", log, "--events"],
    ["replay", log, "--events", "--json"],
    ["explain", log, id],
    ["diff", log, other],
    ["export", log, "--to", "perfetto"],
    ["export", log, "--to", "batsim"],
    ["shrink", log, "--flow-above", "1"],
  ].map((args) => flowshed(args).stdout);
  for (const output of outputs) {
    expect(output).toContain("[2J");
    expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
  expect(outputs[6]).toContain("\n'=1+");
  const written = eventsOf(await load(save(outputs[7], "small.yaml")));
  expect(written).toEqual(eventsOf((await shrink(log, { flowAbove: 1 })).scenario));
  expect(written[1].id).toBe(id);
});

test.for([
  ["replay run.jsonl --at 1 --seq 2", "cannot be used with"],
  ["replay run.jsonl --seq 1.5", "whole number"],
  ["replay - --step", "Save the log to a file"],
  ["shrink dozen", "Give one of --reason"],
])("%s is refused", ([line, message]) => {
  const { flowshed, record } = logSpace();
  record(story("a", []));
  expect(flowshed(line.split(" "))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a question that cannot be put to a log is refused", async () => {
  const log = logSpace().record(story("a", []));
  await expect(diff("-", "-")).rejects.toThrow("only one log");
  await expect(exportLog(log, "perfeto", "-")).rejects.toThrow('Did you mean "perfetto"?');
  await expect(exportLog(log, "perfetto", "-", { perJob: true })).rejects.toThrow("Only Batsim");
  await expect(stateAt(log, { time: "2024-03-01" })).rejects.toThrow("this input's times are not");
  await expect(explain("missing.jsonl", "1")).rejects.toThrow("missing.jsonl: There is no such file");
});
