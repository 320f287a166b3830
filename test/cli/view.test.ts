import { chmodSync, existsSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/command.ts";
import { startView } from "../viewer/serve.ts";

const JOBS = "release,size\n0,1\n";

async function serving(args: string[], options = {}) {
  const server = await startView(args, options);
  onTestFinished(server.stop);
  // fetch would tidy the path and refuse to set Host.
  const get = (path: string, more = {}) =>
    new Promise<{ status: number; body: string }>((resolve, reject) => {
      request(server.url, { path, ...more }, async (response) =>
        resolve({ status: response.statusCode, body: await text(response) }),
      )
        .on("error", reject)
        .end();
    });
  return { ...server, get };
}

test("it serves the page and the named file on loopback, and nothing else", async () => {
  const { write, folder } = workspace();
  write("jobs.csv", JOBS);
  write("other.csv", JOBS);
  const { url, get } = await serving(["jobs.csv", "--no-open"], { cwd: folder });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const page = await get("/");
  expect(page.body).toContain("default-src 'none'");
  expect(page.body).not.toContain(folder);
  expect(await get("/input")).toEqual({ status: 200, body: JOBS });
  for (const path of ["/other.csv", "/jobs.csv", "/input/../other.csv", "/trace", "/%"]) {
    expect([path, (await get(path)).status]).toEqual([path, 404]);
  }
  expect((await get("/input", { method: "PUT" })).status).toBe(405);
});

test("it answers only to a loopback name in the Host header", async () => {
  const { get } = await serving(["dozen", "--no-open"]);
  const statusFor = async (host: string) => (await get("/input", { headers: { host } })).status;
  expect(await statusFor("localhost:8080")).toBe(200);
  expect(await statusFor("elsewhere.invalid")).toBe(403);
  expect(await statusFor("127.0.0.1.elsewhere.invalid")).toBe(403);
});

test("an edit to the file shows on the next request, and standard input can be read twice", async () => {
  const { write, path } = workspace();
  write("jobs.csv", JOBS);
  const file = await serving([path("jobs.csv"), "--no-open"]);
  write("jobs.csv", `${JOBS}1,1\n`);
  expect((await file.get("/input")).body).toBe(`${JOBS}1,1\n`);
  const piped = await serving(["-", "--no-open"], { input: JOBS });
  expect([(await piped.get("/input")).body, (await piped.get("/input")).body]).toEqual([JOBS, JOBS]);
});

test("it hands its address to the browser, or says that it could not", async () => {
  const { write, path, read } = workspace();
  write("browser", `#!/bin/sh\nprintf %s "$1" > "$0.url"`);
  chmodSync(path("browser"), 0o755);
  const { url } = await serving([], { env: { BROWSER: path("browser") } });
  await expect.poll(() => read("browser.url"), { timeout: 20_000 }).toBe(url);
  const { stderr, get } = await serving([], { env: { BROWSER: path("absent") } });
  await expect.poll(stderr, { timeout: 20_000 }).toContain("Open the address yourself");
  expect((await get("/")).status).toBe(200);
});

test("a port in use is refused", async () => {
  const { port } = new URL((await serving(["--no-open"])).url);
  const { status, stderr } = workspace().flowshed(["view", "--no-open", "--port", port]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`Port ${port} is in use.`)]);
});

test.for([
  [["absent.csv"], "absent.csv"],
  [["typo.yaml"], "typo.yaml, line 1"],
  [["dozen", "--policy", "gredy"], "greedy"],
  [["--machines", "2"], "need an input"],
  [["--port", "99999"], "0 to 65535"],
] as const)("view %s is refused before it serves", ([args, message]) => {
  const { flowshed, write } = workspace();
  write("typo.yaml", "machnes: 2\nworkload: { jobs: [] }\n");
  const { status, stdout, stderr } = flowshed(["view", ...args, "--no-open"]);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
});

test("two reports of one run are the same bytes", () => {
  const { flowshed, read } = workspace();
  for (const name of ["one.html", "two.html"]) flowshed(["run", "dozen", "--html", name]);
  expect(read("one.html")).toBe(read("two.html"));
});

test("a report that the page could not open is refused", () => {
  const { flowshed, path } = workspace();
  const { status, stderr } = flowshed(["run", "dozen", "--machines", "20001", "--html", "report.html"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("at most 20,000 machines")]);
  expect(existsSync(path("report.html"))).toBe(false);
});
