import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { EventStore } from "../../src/viewer/model/event-store.ts";
import { formatAddress, parseAddress } from "../../src/viewer/page/state/address.ts";
import { requestFor, withChanges } from "../../src/viewer/page/state/request.ts";
import { handleRequest } from "../../src/viewer/worker/handle-request.ts";

async function open(name: string, text: string, choices = {}, settings = {}) {
  const store = new EventStore();
  const source = { name, blob: new Blob([text]), settings };
  const post = (message) => message.type === "events" && store.append(message.chunk);
  const { notices } = await handleRequest({ source, choices }, post);
  return { ...store.at(0).setup, notices: notices.join(" ") };
}

const SACCT = `JobID|Submit|Start|End|NCPUS|State
1|2024-03-01T09:00:00|2024-03-01T09:00:00|2024-03-01T10:00:00|8|COMPLETED
2|2024-03-01T09:10:00|2024-03-01T10:00:00|2024-03-01T10:30:00|4|COMPLETED
`;
const WIDE = "release,size,processors\n0,50,2\n5,50,4\n90,10,1\n";
const REQUESTS = [0, 1, 2]
  .map((i) => `10.0.0.1 - - [01/Mar/2024:09:00:0${i} +0000] "GET / HTTP/1.1" 200 5 "-" "curl" rt=0.250\n`)
  .join("");

test.for([
  ["a trace with starts", SACCT, {}, {}, { policy: { name: "recorded" }, machines: 8 }],
  ["a trace without starts", WIDE, {}, {}, { policy: { name: "easy" } }],
  ["a sized trace without starts", WIDE, { machines: "6" }, {}, { policy: { name: "easy" }, machines: 6 }],
  ["a policy chosen on the page", SACCT, { policy: "fcfs" }, {}, { policy: { name: "fcfs" } }],
  ["a policy given to the command", SACCT, {}, { policy: "fcfs" }, { policy: { name: "fcfs" } }],
  ["ε with no policy", SACCT, {}, { machines: 2, "policy.epsilon": 0.25 }, { policy: { name: "a" } }],
  ["a plain table", "release,size\n0,1\n", { machines: "1" }, {}, { policy: { name: "a" } }],
  ["a request log", REQUESTS, {}, {}, { policy: { model: "service" } }],
  ["a request log under a", REQUESTS, { policy: "a", machines: "1" }, {}, { policy: { name: "a" } }],
])("%s opens as the right kind of cluster", async ([, text, choices, settings, expected]) => {
  expect(await open("jobs.txt", text, choices, settings)).toMatchObject(expected);
});

test("flags that take text reach the run, and their faults are errors that a field can show", async () => {
  const limited = await open("jobs.txt", SACCT, { policy: "easy", limit: "user:jobs=3 user:processors=8" });
  expect(JSON.stringify(limited.site)).toMatch(/"jobs":3.*"processors":8|"processors":8.*"jobs":3/);
  for (const choices of [
    { limit: "7" },
    { limit: "user:job=3" },
    { clients: "7" },
    { clients: "timeout=soon" },
  ])
    await expect(open("jobs.txt", SACCT, { policy: "easy", ...choices })).rejects.toHaveProperty("remedy");
});

test("a shedder's budget and ε leave each other alone", async () => {
  const dozen = readFileSync("scenarios/dozen.yaml", "utf8");
  let request = { choices: {} };
  const choose = async (changes) => {
    request = withChanges(request, 0, changes);
    return (await open("dozen", dozen, request.choices)).policy;
  };
  await choose({ epsilon: "0.25" });
  await choose({ policy: "greedy", shed: "priced" });
  expect(await choose({ "shed-budget": "0.02" })).toMatchObject({ name: "greedy", budget: 0.02 });
  expect(await choose({ policy: "a" })).toMatchObject({ name: "a", epsilon: 0.25 });
  expect(await choose({ policy: "greedy" })).toMatchObject({ budget: 0.02 });
});

test("a change to the second run leaves the first alone, and survives the URL", () => {
  const { request } = parseAddress("#scenario=storm&load=0.5&beside=b:epsilon=0.3");
  const changed = parseAddress(
    formatAddress(withChanges(request, 1, { machines: "4", epsilon: "0.2" })),
  ).request;
  expect(requestFor(changed, 0).choices).toEqual({ load: "0.5" });
  expect(requestFor(changed, 1).choices).toEqual({
    policy: "b",
    shed: "none",
    machines: "4",
    epsilon: "0.2",
  });
});
