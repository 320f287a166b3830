import { expect, test } from "vitest";
import { lines, load, refusal, utc } from "./support.ts";

const at = (time) => `2026-03-02T${time}`;
const request = (before, after) =>
  `192.0.2.1 - - ${before}[02/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 812 "-" "cli"${after}\n`;

test.for([
  "57.000 Ms",
  "57.000 millis",
  "57.000 (ms)",
  "57.000 [ms]",
  "(57.000 ms)",
  "57.000 ms, hit",
  "57000µs",
])("a request time of %s keeps its unit", async (time) => {
  const { jobs, unit } = await load(request("", ` ${time}`));
  expect([jobs[0].size, unit]).toEqual([0.057, "s"]);
});

test("a request time may stand before the date", async () => {
  const { jobs } = await load(request("250000 ", ""), { units: { size: "us" } });
  expect(jobs[0].size).toBe(0.25);
});

test("a W3C header may have capitals", async () => {
  const { jobs } = await load(lines("#Fields: Date Time Time-Taken", "2026-03-02 10:00:02 0.5"));
  expect(jobs).toMatchObject([{ release: utc(at("10:00:01.5")), size: 0.5 }]);
});

test.for([
  ["", "    "],
  ["Mar 02 10:00:02 web caddy[1]: ", "\t"],
])("Caddy's console log loads after %j, and separated by %j", async ([prefix, gap]) => {
  const line = (...fields) => prefix + ["2026/03/02 10:00:02.000", "INFO", ...fields].join(gap);
  const { jobs, skipped } = await load(
    lines(line("admin", "started"), line("http.log.access", "handled request", '{"duration": 0.5}')),
  );
  expect(jobs).toMatchObject([{ release: utc(at("10:00:01.5")), size: 0.5 }]);
  expect(skipped).toEqual({ "not-a-job": 1 });
});

test("GitHub's runs load from CSV, where their release is no column of the file", async () => {
  const header = "id,conclusion,created_at,run_started_at,updated_at";
  const row = `7,success,${at("08:00:00")},${at("10:00:00")},${at("10:01:00")}`;
  const { jobs, sample } = await load(lines(header, row, header));
  expect(jobs).toMatchObject([{ release: utc(at("10:00:00")), size: 60 }]);
  expect(sample[0].source).toBe(row);
});

test("a job in indented JSON is shown by its fields, even if its release is derived", async () => {
  const run = { id: 7, conclusion: "success", created_at: at("10:00:00"), updated_at: at("10:01:00") };
  const { sample } = await load(JSON.stringify([{ ...run, run_started_at: run.created_at }], null, 1));
  expect(sample[0].source).toContain(`updated_at=${at("10:01:00")}`);
});

test("GitLab's jobs need no finish", async () => {
  const { jobs } = await load(
    lines("created_at,started_at,duration,queued_duration", `${at("08:00:00")},${at("10:00:05")},60,5`),
  );
  expect(jobs[0].release).toBe(utc(at("10:00:00")));
});

const submittedAs = (name) =>
  load(lines(`${name},start,end`, `${at("10:00:00")},${at("10:01:00")},${at("10:02:00")}`));

test.for(["job_queued_at", "queue_date", "qdate"])("%s is the release", async (name) => {
  expect((await submittedAs(name)).jobs[0].release).toBe(utc(at("10:00:00")));
});

test("a table whose submit time is not found says that its waits are missing", async () => {
  expect((await submittedAs("added")).said).toContain("released at its start, so no wait is recorded");
  expect((await submittedAs("submit")).said).not.toContain("no wait is recorded");
});

test("sizes that contradict their jobs' times get a notice, though the first job shows no unit", async () => {
  const table = (...sizes) =>
    lines(
      "submit,start,end,runtime",
      ...sizes.map((size) => `${at("10:00:00")},${at("10:01:00")},${at("10:11:00")},${size}`),
    );
  expect((await load(table(300_000, 600_000, 600_000))).said).toContain("far from end minus start");
  expect((await load(table(600, 600, 5))).said).not.toContain("far from");
});

test("HTCondor's request may be an expression", async () => {
  const ad = { QDate: 1772445600, RemoteWallClockTime: 60, RequestCpus: "/Expr(ifThenElse(a,1,2))/" };
  expect((await load(JSON.stringify([ad]))).said).toContain("gives no processors for 1 job");
});

test("a column that the size is derived from is not offered as a limit", async () => {
  const times = { submission_time: 1772445600e6, start_time: 1772445660e6, end_time: 1772445720e6 };
  const record = { job_number: 1, qname: "q", ...times, usage: { rusage: { ru_wallclock: 60 } } };
  expect((await load(JSON.stringify(record))).said).not.toContain("time limit");
});

test("Kubernetes jobs say that pending time counts as size", async () => {
  const status = { startTime: at("10:00:01"), completionTime: at("10:01:00") };
  const job = { kind: "Job", metadata: { creationTimestamp: at("10:00:00") }, spec: {}, status };
  expect((await load(JSON.stringify(job))).said).toContain("pending counts as size");
});

test("qstat's text is told to ask for JSON", async () => {
  expect(await refusal(lines("Job Id: 1.srv", "    Job_Name = fit"))).toContain("-F json");
});

test("HTCondor's ads in brackets are told to ask for a syntax that is read", async () => {
  expect(await refusal(lines("{", "[", "  QDate = 1700000000;", "  ClusterId = 7", "]", "}"))).toContain(
    "plain -long",
  );
});

test("HAProxy's TCP log is told to use httplog, unless it has requests among its lines", async () => {
  const opening = "haproxy[9]: 10.1.1.1:5000 [03/Mar/2026:10:00:00.250] front back/one";
  const connection = `${opening} 0/1/840 512 -- 1/1/1/1/0 0/0`;
  const request = `${opening} 0/0/1/30/31 200 512 - - ---- 1/1/1/1/0 0/0 "GET / HTTP/1.1"`;
  expect(await refusal(lines(connection))).toContain("option httplog");
  expect((await load(lines(request, connection), { skipBadRows: true })).column("size")).toHaveLength(1);
});

test("plain dates are exact at the end of a month, and a day that does not exist is refused", async () => {
  const { column } = await load(lines("release,size", "2024-02-29 23:59:59.25,1", "2024-03-31T00:00:00Z,1"));
  expect(column("release")).toEqual([utc("2024-02-29T23:59:59.25"), utc("2024-03-31T00:00:00")]);
  expect(await refusal(lines("release,size", "2026-02-29T10:00:00.5,1"))).toContain("not a number or a date");
});

test("a running job that comes before the job that shows the unit gets that unit too", async () => {
  const time = 1772445600;
  const [submit, start, end] = [0, 60, 660].map((seconds) => (time + seconds) * 1000);
  const { running, lastMoment, jobs } = await load(
    lines("submit,start,end,runtime", `${submit},${start},,`, `${submit},${start},${end},600`),
  );
  expect(running).toMatchObject([{ release: time, start: time + 60 }]);
  expect(lastMoment).toBe(time + 660);
  expect(jobs).toMatchObject([{ id: "2", size: 600 }]);
});

test("JMeter's totals are found where it saves no messages", async () => {
  const { column, skipped } = await load(
    lines(
      "timeStamp,elapsed,label,threadName,dataType",
      "1772445600000,300,home,Users 1-1,text",
      "1772445600300,200,cart,Users 1-1,text",
      "1772445600000,500,Visit,Users 1-1,",
      "1772445600500,100,script,Users 1-1,",
    ),
  );
  expect(column("size")).toEqual([0.3, 0.2, 0.1]);
  expect(skipped).toEqual({ "total-row": 1 });
});
