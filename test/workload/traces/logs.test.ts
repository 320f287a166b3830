import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { readsBack, survivesDamage } from "./round-trip.ts";
import { lines, load, refusal, utc } from "./support.ts";

const T = utc("2026-01-05T10:00:00");
const iso = (seconds: number) => new Date(seconds * 1000).toISOString().slice(0, 19);
const clf = (seconds: number) => {
  const [, day, month, year, time] = new Date(seconds * 1000).toUTCString().split(" ");
  return `${day}/${month}/${year}:${time}`;
};

const pbs = (type: string, id: string, fields = "") => `01/05/2026 10:01:00;${type};${id};${fields}`;
const ran = `ctime=${T} start=${T + 5} end=${T + 65} resources_used.walltime=00:01:00`;

function sge({
  id = 1,
  submit = T,
  start = T + 5,
  end = T + 65,
  wall = 60,
  slots = 1,
  task = 0,
  category = "NONE",
  peTask = "NONE",
  owner = "ann",
}) {
  const usage = Array(17).fill(0).join(":");
  return `all.q:n1:lab:${owner}:job:${id}:sge:0:${submit}:${start}:${end}:0:0:${wall}:${usage}:NONE:dept:NONE:${slots}:${task}:0.1:0.0:0.0:${category}:0.000000:${peTask}:0.0:0:0`;
}

const request = (rest: string, time = T, agent = "curl/8.5") =>
  `192.0.2.1 - - [${clf(time)} +0000] "GET /a?b=1 HTTP/1.1" 200 512 "-" "${agent}"${rest}`;

test.for([
  ["pbs.log", "pbs", 180],
  ["jobcomp.txt", "jobcomp", 180],
  ["combined.log", "access", 0.756],
] as const)("%s", async ([name, format, work]) => {
  const trace = await load(fixture(name));
  expect(trace).toMatchObject({
    format,
    unit: "s",
    records: 3,
    demand: { jobs: 3, work: expect.closeTo(work, 9) },
  });
});

describe("PBS", () => {
  test("a job is its E record, and every other record is counted", async () => {
    const trace = await load(
      lines(
        pbs("Q", "1.s", "queue=q"),
        pbs("S", "1.s", `ctime=${T} start=${T}`),
        pbs("R", "1.s", ran),
        pbs("S", "1.s", `ctime=${T} start=${T + 5}`),
        pbs("E", "1.s", `user=ann account="a start=9" queue=gpu ${ran} Resource_List.walltime=100:00:00`),
        pbs("S", "2.s"),
        pbs("E", "3.s", `ctime=${T} start=0 end=${T + 9}`),
        pbs("E", "4[].s", ran),
        pbs("E", "4[1].s", `queue=cpu ctime=${T + 1} start=${T + 5} end=${T + 7}`),
        pbs("L", "license", "floating license hour:0"),
      ),
      { weights: { gpu: 3 } },
    );
    expect(trace.jobs).toMatchObject([
      {
        id: "1.s",
        release: T,
        size: 60,
        weight: 3,
        details: { user: "ann", requested: 360_000, recordedStart: T + 5 },
      },
      { id: "4[1].s", size: 2 },
    ]);
    expect(trace.skipped).toEqual({ "job-event": 5, "never-ran": 1, "partial-run": 1, "still-running": 1 });
  });

  test.for([
    ["Resource_List.ncpus=16 exec_host=a/0*8+b/1*8", 16],
    ["Resource_List.ncpus=1 Resource_List.nodes=2:ppn=8:ib+1:ppn=4", 20],
    ["Resource_List.nodes=node12:ppn=2+node13", 3],
    ["exec_host=a/0-3,7+b/0+b/1", 7],
    ["total_execution_slots=40 Resource_List.nodes=2", 40],
  ] as const)("processors from %s", async ([fields, processors]) => {
    expect((await load(pbs("E", "1.s", `${fields} ${ran}`))).jobs).toMatchObject([
      { details: { processors } },
    ]);
  });

  test.for(["01/05/2026 10:0", pbs("E", "2.s", `user=u ctime=${T} start=17`)])(
    "a line that was cut off is an error: %s",
    async (cut) => {
      expect(await refusal(lines(pbs("E", "1.s", ran), cut))).toMatch(/^trace, line 2: /);
    },
  );
});

describe("Grid Engine", () => {
  test("jobs and array tasks count, and the tasks of a parallel job do not", async () => {
    const trace = await load(
      lines(
        "# Version: 8.1.9",
        sge({ slots: 8, category: "-l h_rt=1:00:00,mem=1G -pe mpi 8" }),
        sge({ submit: 0, category: "-l h_rt=1:00:00", peTask: "1.n2" }),
        sge({ id: 2, task: 3, wall: 0, category: "-l h_rt=600" }),
        sge({ id: 3, submit: 0, start: 0, end: 0, wall: 0 }),
      ),
    );
    expect(trace.jobs).toMatchObject([
      {
        id: "1",
        release: T,
        size: 60,
        details: { processors: 8, requested: 3600, user: "ann", recordedStart: T + 5 },
      },
      { id: "2.3", size: 60, details: { requested: 600 } },
    ]);
    expect(trace).toMatchObject({ format: "sge", skipped: { "job-step": 1, "never-ran": 1 } });
  });

  test("Univa's milliseconds may follow seconds in one file", async () => {
    const univa = sge({ submit: T * 1000 + 1500, start: (T + 5) * 1000, end: (T + 65) * 1000, wall: 60.25 });
    expect((await load(lines(sge({}), univa))).jobs).toMatchObject([
      { release: T },
      { release: T + 1.5, size: 60.25 },
    ]);
  });

  test("is a plain table to a user who says how to split it", async () => {
    const trace = await load(lines(sge({}), sge({})), { delimiter: ":", columns: { release: 9, size: 14 } });
    expect(trace).toMatchObject({ format: "csv", demand: { work: 120 } });
  });

  test("qacct -j", async () => {
    const block = (id: number, start: string) => [
      "=".repeat(62),
      "qname        all.q",
      `jobnumber    ${id}`,
      "taskid       undefined",
      "qsub_time    Mon Jan  5 10:00:00 2026",
      `start_time   ${start}`,
      "end_time     Mon Jan  5 10:01:05 2026",
      "slots        4",
      "ru_wallclock 60s",
    ];
    const trace = await load(lines(...block(1, "-/-"), ...block(2, "Mon Jan  5 10:00:05 2026")));
    expect(trace.jobs).toMatchObject([
      { id: "2", release: T, size: 60, details: { processors: 4, recordedStart: T + 5 } },
    ]);
    expect(trace.skipped).toEqual({ "never-ran": 1 });
  });

  test("a line that was cut off is an error", async () => {
    expect(await refusal(lines(sge({}), sge({}).slice(0, 70)))).toMatch(/^trace, line 2: This line has only/);
  });
});

test("a name or a folder in Slurm's completion log cannot pass for a field", async () => {
  const line =
    `JobId=7 UserId=ann(1001) GroupId=lab(1) Name=my job TimeLimit=1 JobState=x JobState=TIMEOUT Partition=p TimeLimit=90 ` +
    `StartTime=${iso(T + 5)} EndTime=${iso(T + 65)} NodeList=n1 NodeCnt=1 ProcCnt=8 WorkDir=/a SubmitTime=b ReservationName= ` +
    `SubmitTime=${iso(T)} ExitCode=0:0 `;
  expect((await load(line)).jobs).toMatchObject([
    {
      id: "7",
      release: T,
      size: 60,
      details: { processors: 8, requested: 5400, user: "ann", recordedStart: T + 5 },
    },
  ]);
  expect(await refusal(lines(line, line.slice(0, 120)))).toMatch(/^trace, line 2: /);
  expect(await refusal(lines(line, line.slice(0, -55)))).toMatch(/^trace, line 2: /);
});

describe("access logs", () => {
  const END = T - 0.25;
  test.for([
    ["nginx", request(" 0.250", T, 'a \\" 9.999 \\"b'), END],
    [
      "nginx with a proxy's address and the upstream's time",
      request(' "203.0.113.5, 10.0.0.1" 0.250 0.240 .'),
      END,
    ],
    ["nginx with keys", request(' uct="0.001" rt=0.250 urt="0.240"'), END],
    ["nginx, quoted", request(' "0.250"'), END],
    ["ingress-nginx", request(" 431 0.250 [web-80] [] 10.0.0.2:80 512 0.249 200 9f1c"), END],
    [
      "a virtual host first, and a zone",
      `a.example:443 ${request(" 0.250", T + 3600).replace("+0000", "+0100")}`,
      END,
    ],
    ["a request that is not HTTP", request(" 0.250").replace("GET /a?b=1 HTTP/1.1", "\\x16\\x03"), END],
    ["Traefik", request(' 17 "web@docker" "http://10.0.0.2:80" 250ms'), T],
    [
      "Envoy",
      `[${iso(T)}.000Z] "GET / HTTP/2" 200 - 154 0 250 100 "10.0.0.1" "curl" "id" "a" "10.0.0.2:80"`,
      T,
    ],
    [
      "Istio",
      `[${iso(T)}.000Z] "GET / HTTP/2" 200 - via_upstream - "-" 154 0 250 100 "-" "curl" "id" "a"`,
      T,
    ],
    [
      "HAProxy",
      `Jan  5 10:00:01 lb haproxy[14]: 10.0.1.2:33317 [${clf(T)}.000] in web/a 10/400/30/250/700 200 2750 - - ---- 1/1/1/1/0 0/0 "GET / HTTP/1.1"`,
      T,
    ],
    [
      "AWS ALB",
      `h2 ${iso(T)}.000000Z app/a/1 192.0.2.1:2817 10.0.0.1:80 0.000 0.250 0.000 200 200 34 366 "GET https://a.example:443/ HTTP/2.0" "curl" - -`,
      END,
    ],
    [
      "AWS ELB",
      `${iso(T)}.000000Z a 192.0.2.1:2817 10.0.0.1:80 0.000073 0.250000 0.000057 200 200 0 29 "GET http://a.example:80/ HTTP/1.1" "curl" - -`,
      T,
    ],
    [
      "IIS",
      lines(
        "#Software: IIS",
        "#Version: 1.0",
        "#Fields: date time cs-method sc-status time-taken",
        "2026-01-05 10:00:00 GET 200 250",
      ),
      END,
    ],
    [
      "CloudFront",
      lines("#Version: 1.0", "#Fields: date time sc-bytes time-taken", "2026-01-05\t10:00:00\t392\t0.250"),
      END,
    ],
  ] as const)("%s", async ([, text, release]) => {
    expect(await load(text)).toMatchObject({ format: "access", unit: "s", jobs: [{ release, size: 0.25 }] });
  });

  test("a whole number needs its unit, and following the hint gives the right answer", async () => {
    expect(await refusal(request(" 250000"))).toContain("--units size=us for Apache's %D");
    expect((await load(request(" 250000"), { units: { size: "us" } })).jobs).toMatchObject([
      { release: T, size: 0.25 },
    ]);
    expect(await refusal(request(" 431 250000"))).toContain("--columns size=field4 --units size=us");
    const options = { columns: { size: "field4" }, units: { size: "us" } } as const;
    expect((await load(request(" 431 250000"), options)).column("size")).toEqual([0.25]);
  });

  test.for([request(""), request(' "-"'), "#Fields: date time sc-bytes\n2026-01-05 10:00:00 512"])(
    "the bytes sent are never the size (%#)",
    async (text) => {
      expect(await refusal(text)).toContain("has no request times");
    },
  );

  test("requests can be chosen by their fields, and a stray line is an error", async () => {
    const text = lines(request(" 0.250"), request(" 0.500").replace(" 200 ", " 404 "));
    expect((await load(text, { where: { status: "404" } })).column("size")).toEqual([0.5]);
    expect(await refusal(`${text}${request("")}`)).toMatch(/^trace, line 3: /);
  });

  test("a request of megabytes is a bad row", async () => {
    const text = lines(request(" 0.250"), request(" 0.250", T, "a".repeat(12e6)));
    expect((await load(text, { skipBadRows: true })).skipped).toEqual({ malformed: 1 });
  });

  test("a W3C header may change", async () => {
    const text = lines(
      "#Fields: date time time-taken",
      "2026-01-05 10:00:00 250",
      "#Fields: date time sc-bytes time-taken",
      "2026-01-05 10:00:01 9 500",
    );
    expect((await load(text)).column("size")).toEqual([0.25, 0.5]);
  });
});

describe("the same properties as every reader", () => {
  const whole = fc.record({
    release: fc.integer({ min: T, max: T + 1e7 }),
    size: fc.integer({ min: 1, max: 1e6 }),
  });
  const job = fc.tuple(whole, fc.nat()).map(([times, id]) => ({ ...times, id: String(id) }));
  const recorded = job.map((one) => ({ ...one, details: { user: "é", recordedStart: one.release + 5 } }));
  const WRITERS = {
    pbs: (jobs) =>
      lines(
        ...jobs.map(({ id, release, size }) =>
          pbs(
            "E",
            id,
            `user=é ctime=${release} start=${release + 5} end=${release + 5 + size} resources_used.walltime=${size}`,
          ),
        ),
      ),
    sge: (jobs) =>
      lines(
        ...jobs.map(({ id, release, size }) =>
          sge({
            id,
            owner: "é",
            submit: Math.round(release),
            start: Math.round(release) + 5,
            end: Math.round(release + 5 + size),
            wall: size,
          }),
        ),
      ),
    jobcomp: (jobs) =>
      lines(
        ...jobs.map(
          ({ id, release, size }) =>
            `JobId=${id} UserId=é(1) Name=a b JobState=COMPLETED StartTime=${iso(release + 5)} EndTime=${iso(release + 5 + size)} SubmitTime=${iso(release)}`,
        ),
      ),
    access: (jobs) =>
      lines(...jobs.map(({ release, size }) => request(` ${size.toFixed(3)}`, release + size))),
  };

  test.for(["pbs", "sge", "jobcomp"])("%s reads back", (format) =>
    readsBack(
      recorded.map((one) => ({
        ...one,
        details: { ...one.details, queue: format === "sge" ? "all.q" : undefined },
      })),
      fc.constant(0),
      WRITERS[format],
    ),
  );
  test("an access log reads back", () =>
    readsBack(
      whole.map((one) => ({ ...one, id: expect.any(String) })),
      fc.constant(0),
      WRITERS.access,
    ));
  test.for(Object.keys(WRITERS))("damaged %s", (format) => survivesDamage(WRITERS[format]));
});

const HASH = `${"a".repeat(43)}=`;
test.for([
  [
    '"JOB_FINISH" "10.1" 1767607260 101 1001 33554450 1 1767607200 0 0 1767607201 "ann" "normal"',
    "LSF's accounting",
  ],
  ["Accounting information about jobs that are:\n  - submitted by all users.", "LSF's accounting"],
  [`0,,3418309,0,4155527081,0,${HASH},3,9,0.125,0.07,0.0004,0`, "Google's cluster trace"],
  [`0,,3418309,0,${HASH},3,${HASH},${HASH}`, "Google's cluster trace"],
  [
    '{"time":"0","type":"0","collection_id":"7","scheduling_class":"2","priority":"200"}',
    "Google's cluster trace",
  ],
  ["time,job ID,event type,user,scheduling class\n0,1,0,a,3", "Google's cluster trace"],
  ['{"resourceSpans":[{"scopeSpans":[]}]}', "trace spans"],
  ['{"data":[{"traceID":"a","spans":[{"startTime":1,"duration":2}]}]}', "trace spans"],
  ['[{"traceId":"a","id":"b","timestamp":1,"duration":2,"localEndpoint":{}}]', "trace spans"],
  ["trace_id,span_id,parent_span_id,start,duration\na,b,,0,2", "trace spans"],
] as const)("what is not a list of jobs is refused by name (%#)", async ([text, name]) => {
  expect(await refusal(text)).toContain(name);
});

test("a request that carries a trace's id is no span, and named columns overrule a refusal", async () => {
  expect((await load("trace_id,span_id,start,duration\na,b,0,2")).jobs).toHaveLength(1);
  const spans = "trace_id,parent_id,start,duration\na,,0,2";
  expect((await load(spans, { columns: { size: "duration" } })).jobs).toHaveLength(1);
});
