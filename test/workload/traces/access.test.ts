import { describe, expect, test } from "vitest";
import { lines, load, refusal, utc } from "./support.ts";

const T = utc("2026-03-02T10:00:00");
const common = (rest, middle = "", lead = "") =>
  `${lead}192.0.2.1 - - [02/Mar/2026:10:00:00 +0000]${middle} "GET / HTTP/1.1" 200 812 "http://a.example" "cli/1"${rest}`;
const haproxy = (timers, server = "app/s1") =>
  `192.0.2.1:4000 [02/Mar/2026:10:00:00.000] web ${server} ${timers} 200 512 - - ---- 3/3/2/1/0 0/0 "GET / HTTP/1.1"`;
const alb = (target, times, status) =>
  `https 2026-03-02T10:01:00.250000Z app/lb/0a 192.0.2.1:5000 ${target} ${times} ${status} - 9 30 "GET https://a.example:443/ HTTP/1.1" "cli/1" - - arn "Root=1" "-" "-" 0 2026-03-02T10:00:00.250000Z "forward" "-" "-"`;
const caddy = (time, logger, json) => `${time}\t\x1b[34mINFO\x1b[0m\t${logger}\thandled request\t${json}`;
const serversOf = (trace) => [...trace.requestLog.requests()].map(({ server }) => server);

describe("a unit that the line states wins", () => {
  test.for([
    [" 57.003 ms", 0.057003],
    [' "57.003 ms"', 0.057003],
    [" - 57 ms 431", 0.057],
    [" 57003 us", 0.057003],
    [" 1.5 seconds", 1.5],
    [" rt=57.003 ms", 0.057003],
    [" duration_ms=57.003", 0.057003],
    [" 431 request_time_us=57003", 0.057003],
    [" **1/1057003**", 1.057003],
  ])("%s", async ([rest, size]) => {
    expect((await load(common(rest))).jobs[0].size).toBeCloseTo(size, 9);
  });
});

describe("Apache's %D", () => {
  const units = { size: "us" };
  test.for([common("", " 250000"), common("", "", "250000 "), common("", " a.example 250000")])(
    "may come before the request: %s",
    async (line) => {
      expect((await load(line, { units })).jobs).toMatchObject([{ release: T, size: 0.25 }]);
      expect(await refusal(line)).toContain("--units size=us");
    },
  );

  test("is taken from the end of the line, with a notice of another number", async () => {
    const trace = await load(common(" 250000", " 443"), { units });
    expect(trace.column("size")).toEqual([0.25]);
    expect(trace.said).toContain("--columns size=before1");
  });

  test("is not the day of a system log's date", async () => {
    expect(await refusal(common("", "", "Mar 2 10:00:00 web httpd: "))).toContain("has no request times");
  });
});

describe("HAProxy", () => {
  test("a request is work if a server had it, answered or not", async () => {
    const trace = await load(
      lines(
        "Mar  2 10:00:00 lb haproxy[7]: Proxy web started.",
        haproxy("10/200/5/-1/30215"),
        haproxy("0/500/-1/-1/500", "app/<NOSRV>"),
        "[WARNING]  (7) : Server app/s2 is DOWN, reason: Layer4 timeout",
        "192.0.2.1:4000 [02/Mar/2026:10:00:00.000] web/1: SSL handshake failure",
        haproxy("0/0/0/100/100"),
      ),
    );
    expect(trace.jobs).toMatchObject([
      { size: 30, details: { recordedStart: T + 0.2 } },
      { size: 0.1, details: { recordedStart: T } },
    ]);
    expect(trace.skipped).toEqual({ "never-ran": 1, "not-a-job": 3 });
  });

  test("a request's line that was cut off is still an error", async () => {
    const line = haproxy("0/0/0/100/100");
    expect(await refusal(lines(line, line.slice(0, 58)))).toMatch(/^trace, line 2: /);
  });
});

describe("an Application Load Balancer's request arrives when it was created, and is work if it timed out", () => {
  const right = { jobs: [{ release: T + 0.25, size: 60 }], skipped: { "never-ran": 1 } };
  test("in its own log", async () => {
    expect(await load(lines(alb("10.0.0.5:80", "-1 -1 -1", 504), alb("-", "-1 -1 -1", 503)))).toMatchObject(
      right,
    );
  });

  test("in a table", async () => {
    const row = (target) => `2026-03-02T10:01:00.250Z,${target},-1,2026-03-02T10:00:00.250Z`;
    const header = "time,target_ip,target_processing_time,request_creation_time";
    expect(await load(lines(header, row("10.0.0.5"), row("")))).toMatchObject(right);
  });
});

describe("W3C logs", () => {
  test.for([
    ["#Fields:  date-local time-local cs(User-Agent) TimeTakenMS", '2026-03-02 10:00:00.000 "a ""b"" c" 250'],
    ["#Fields: time-taken time date", "250 10:00:00 2026-03-02"],
    ["#Date: 02-Mar-2026 09:59:00\n#Fields: time cs-method time-taken", "10:00:00 GET 0.25"],
    [
      "#Software: Oracle9iAS Web Cache/2.0\n#Fields: c-ip date time time-taken",
      "a 2026-03-02 10:00:00 250000",
    ],
  ])("%s", async (text) => {
    expect((await load(lines(...text))).jobs).toMatchObject([{ release: T - 0.25, size: 0.25 }]);
  });

  test("times of day pass midnight", async () => {
    const text = lines(
      "#Date: 2026-03-02",
      "#Fields: time time-taken",
      "23:59:59 1.0",
      "00:00:01 1.0",
      "23:59:58 1.0",
    );
    expect((await load(text)).column("release").map((time) => time - T - 14 * 3600)).toEqual([-3, -2, 0]);
  });
});

test("Caddy's console log may hold other messages, and write its times in other ways", async () => {
  const trace = await load(
    lines(
      ...Array(12).fill("2026/03/02 09:59:00.000\tINFO\ttls\tfinished cleaning storage units"),
      caddy("2026/03/02 10:00:00.500", "http.log.access.log0", '{"request": {"uri": "/"}, "duration": 0.5}'),
      caddy("1.7724456015e+09", "http.log.access", '{"request": {"uri": "/"}, "duration": "500ms"}'),
    ),
  );
  expect(trace.jobs).toMatchObject([
    { release: T, size: 0.5 },
    { release: T + 1, size: 0.5 },
  ]);
});

describe("JMeter's totals", () => {
  const TOTAL = "Number of samples in transaction : 2";
  const results = (...rows) =>
    lines(
      "timeStamp,elapsed,label,responseMessage,threadName",
      ...rows.map(([start, ...rest]) => [T * 1000 + start, ...rest].join()),
    );
  test.for([
    [
      "stay where they are the only rows",
      [
        [0, 300, "v", TOTAL, "a"],
        [300, 400, "v", TOTAL, "a"],
      ],
      [0.3, 0.4],
    ],
    [
      "go where their parts follow",
      [
        [0, 300, "v", TOTAL, "a"],
        [0, 100, "p", "OK", "a"],
        [100, 200, "q", "OK", "a"],
      ],
      [0.1, 0.2],
    ],
    [
      "stay beside another thread's requests",
      [
        [50, 100, "p", "OK", "b"],
        [0, 300, "v", TOTAL, "a"],
      ],
      [0.3, 0.1],
    ],
    [
      "include a redirected request",
      [
        [0, 300, "p", "OK", "a"],
        [0, 100, "p-0", "OK", "a"],
        [100, 200, "p-1", "OK", "a"],
      ],
      [0.1, 0.2],
    ],
  ])("%s", async ([, rows, sizes]) => {
    expect((await load(results(...rows))).column("size")).toEqual(sizes);
  });
});

test.for([
  ["HAProxy", haproxy("0/0/0/100/100"), "app/s1"],
  ["nginx", common(" 0.250 10.0.0.2:80"), "10.0.0.2:80"],
  ["nginx with keys", common(' rt=0.250 upstream_addr="unix:/run/a.sock"'), "unix:/run/a.sock"],
  ["nginx after a retry", common(' 0.250 upstream="10.0.0.1:80, 10.0.0.2:80"'), undefined],
  ["nginx with only a referrer", common(" 0.250"), undefined],
  ["ingress-nginx", common(" 431 0.250 [web-80] [] 10.0.0.2:80 512 0.249 200 9f1c"), "10.0.0.2:80"],
  ["Traefik", common(' 17 "web@docker" "http://10.0.0.2:80" 250ms'), "http://10.0.0.2:80"],
  [
    "Envoy",
    '[2026-03-02T10:00:00.000Z] "GET / HTTP/2" 200 - 1 0 250 100 "-" "c" "id" "a" "10.0.0.2:80"',
    "10.0.0.2:80",
  ],
  ["AWS", alb("10.0.0.5:80", "0.1 0.2 0.0", 200), "10.0.0.5:80"],
  ["IIS", "#Fields: date time s-computername time-taken\n2026-03-02 10:00:00 web1 250", "web1"],
  ["nginx's JSON", `{"msec":${T},"request_time":0.25,"upstream_addr":"10.0.0.2:80"}`, "10.0.0.2:80"],
  [
    "Traefik's JSON",
    '{"StartUTC":"2026-03-02T10:00:00Z","Duration":9,"OriginStatus":200,"ServiceAddr":"a:80"}',
    "a:80",
  ],
  [
    "Envoy's JSON",
    '{"start_time":"2026-03-02T10:00:00Z","duration":9,"response_code":200,"upstream_host":"a:80"}',
    "a:80",
  ],
  ["a table", "timestamp,duration_ms,pod\n2026-03-02T10:00:00Z,9,web-1", "web-1"],
])("the server's name in %s", async ([, text, name]) => {
  expect(serversOf(await load(text))).toEqual([name]);
});

test("any column can name the server", async () => {
  expect(serversOf(await load("release,size,box\n0,1,a", { columns: { server: "box" } }))).toEqual(["a"]);
});
