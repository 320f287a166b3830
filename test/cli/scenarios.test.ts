import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { shippedScenarios } from "../../src/io/shipped.ts";
import { scenarioJsonSchema } from "../../src/scenario/json-schema.ts";
import { workspace } from "../support/command.ts";

const storm = readFileSync("scenarios/storm.yaml", "utf8");

describe("scenarios", () => {
  test("lists every scenario with what it shows", () => {
    const { stdout } = workspace().flowshed(["scenarios"]);
    const files = stdout.match(/^\S+(?= {2,}\w)/gm);
    expect(files.sort()).toEqual(
      readdirSync("scenarios")
        .filter((file) => /\.(yaml|swf|txt|gz)$/.test(file))
        .map((file) => file.split(".")[0])
        .sort(),
    );
    expect(stdout).toMatch(/^storm +A storm of large jobs/m);
  });

  test("copies a trace as it is, with no schema", () => {
    const { flowshed, folder, read } = workspace();
    flowshed(["scenarios", "campus", "--copy"]);
    expect(readdirSync(folder)).toEqual(["campus.swf"]);
    expect(read("campus.swf")).toBe(readFileSync("scenarios/campus.swf", "utf8"));
  });

  test("prints one as it is, and suggests a name for a slip", () => {
    const { flowshed } = workspace();
    expect(flowshed(["scenarios", "storm"]).stdout).toBe(storm);
    expect(flowshed(["scenarios", "strom"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"storm"'),
    });
  });

  test("a copy runs like the original, and names a schema that stands beside it", () => {
    const { flowshed, read, path } = workspace();
    mkdirSync(path("study"));
    expect(flowshed(["scenarios", "storm", "--copy", "study"]).status).toBe(0);
    const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(read("study/storm.yaml"));
    expect(JSON.parse(read(`study/${schema}`))).toEqual(scenarioJsonSchema());
    expect(flowshed(["run", "study/storm.yaml", "--json"]).json()).toEqual(
      flowshed(["run", "storm", "--json"]).json(),
    );
  });

  test("a copy overwrites nothing", () => {
    const { flowshed, read, write } = workspace();
    write("storm.yaml", "mine");
    write("flowshed.schema.json", "also mine");
    expect(flowshed(["scenarios", "storm", "--copy"]).status).toBe(2);
    expect(flowshed(["scenarios", "storm", "--copy", "other.yaml"]).status).toBe(0);
    expect([read("storm.yaml"), read("flowshed.schema.json")]).toEqual(["mine", "also mine"]);
  });
});

describe("the shipped JSON Schema", () => {
  const shipped = JSON.parse(readFileSync("dist/scenario.schema.json", "utf8"));
  const accepts = (text) => z.fromJSONSchema(shipped).safeParse(parse(text)).success;

  test("is current", () => {
    expect(shipped).toEqual(scenarioJsonSchema());
  });

  test.for(shippedScenarios())("accepts $name", ({ text }) => {
    expect(accepts(text)).toBe(true);
  });

  test.for([
    ["machines: 6", "machnies: 6"],
    ["machines: 6", "machines: 0"],
    ["name: a", "name: c"],
    ["process: poisson", "process: fish"],
  ])("refuses %s changed to %s", ([right, wrong]) => {
    expect(accepts(storm.replace(right, wrong))).toBe(false);
  });
});
