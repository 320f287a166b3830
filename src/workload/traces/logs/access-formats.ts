import { timeAtTarget } from "../table/request-dialects.ts";
import type { FieldMap } from "./lines.ts";

/** The line that some server writes for a request. Its named groups become columns. */
export interface AccessLogFormat {
  readonly title: string;
  /**
   * The pattern has a group `time`. It has either `duration`; or `json`, which holds the other fields; or `rest`, which
   * with `lead`, `early` and `middle` holds the fields that a site added. `upstream` is the server that answered.
   */
  readonly line: RegExp;
  /** Finds the format anywhere in a file's opening, which may be many lines about other things. */
  readonly mark?: RegExp;
  /** Matches the lines that the program writes about other things. */
  readonly others?: RegExp;
  /** Whether `time` is when the request came or when it was answered. */
  readonly logs?: "release" | "end";
  readonly unit?: "s" | "ms";
  /** Adds the fields that follow from a line's others. It returns the cause if the request is to be skipped. */
  complete?(fields: FieldMap): string | undefined;
}

const pattern = (...parts: RegExp[]): RegExp => new RegExp(parts.map(({ source }) => source).join(" "));

const REQUEST = /"(?<method>(?:[^"\\ ]|\\.)*)(?: (?<path>(?:[^"\\ ]|\\.)*)(?: (?:[^"\\]|\\.)*)?)?"/;
const ISO_TIME = /\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)/.source;
const AWS_FIELDS =
  /(?<elb>\S+) (?<client>\S+):\d+ (?<target>\S+) (?<sending>[-\d.]+) (?<duration>[-\d.]+) [-\d.]+ (?<status>\d+|-) \S+ \d+ (?<bytes>\d+)/;

const ACCESS_LOG_FORMATS: readonly AccessLogFormat[] = [
  {
    // This is Apache's format, which nginx, Tomcat, Traefik and morgan follow. A virtual host or a list of proxies may
    // come first.
    title: "an access log",
    line: pattern(
      /^(?<lead>(?:[^\s[]+ ){0,12}?)(?<client>\S+) \S+ (?<user>\S+)(?<early>(?<= - \S+) [\d./]+)? \[(?<time>(?:\w{3}, )?\d[^\]]{15,35})\](?<middle>(?: [^\s"]+| "[^\s"]*"){0,3}?)/,
      REQUEST,
      /(?<status>\d{3}) (?<bytes>\d+|-)(?<rest> .*|)$/,
    ),
  },
  {
    // Istio adds two words and a quoted reason before the counts. The upstream host is the fifth quoted field after them.
    title: "Envoy's access log",
    line: pattern(
      new RegExp(`^(?:ACCESS )?\\[(?<time>${ISO_TIME})\\]`),
      REQUEST,
      /(?<status>\d+) (?<flags>\S+)(?:(?: [^\s"]+){0,2}(?: "[^"]*")+)? \d+ (?<bytes>\d+) (?<duration>\d+)/,
      /(?:(?:\d+|-) )?"(?:(?:[^"]*" "){4}(?<upstream>[^"]*)")?/,
    ),
    logs: "release",
    unit: "ms",
  },
  {
    title: "HAProxy's HTTP log",
    line: pattern(
      /^.{0,200}?(?<client>[\w.:]{1,50}):\d+ \[(?<time>\d\d\/\w{3}\/[\d:.]+)\] (?<frontend>\S+) (?<backend>[^\s/]+)\/(?<server>\S+)/,
      /(?<TR>-?\d+)\/(?<Tw>-?\d+)\/(?<Tc>-?\d+)\/(?<duration>-?\d+)\/\+?(?<Ta>\d+) (?<status>-?\d+) \+?(?<bytes>\d+)/,
    ),
    others:
      /^(?:.{0,200}?haproxy\[\d+\]: )?(?:\[[A-Z]+\]|(?:Proxy|Server|backend|Stopping|Health check) |\S+ \[[^\]]+\] \S+: )/,
    logs: "release",
    unit: "ms",
    complete: haproxyTimes,
  },
  {
    title: "an AWS Application Load Balancer's log",
    line: pattern(
      new RegExp(`^[a-z]\\w+ (?<answered>${ISO_TIME})`),
      AWS_FIELDS,
      REQUEST,
      new RegExp(`.*" \\S+ (?<time>${ISO_TIME})`),
    ),
    logs: "release",
    unit: "s",
    complete: (fields) => awsTimes(fields, "release"),
  },
  ...(
    [
      ["an AWS Application Load Balancer's log, with no creation times", "^[a-z]\\w+ ", "end"],
      ["an AWS Classic Load Balancer's log", "^", "release"],
    ] as const
  ).map(
    ([title, opening, logs]): AccessLogFormat => ({
      title,
      line: pattern(new RegExp(`${opening}(?<time>${ISO_TIME})`), AWS_FIELDS, REQUEST),
      logs,
      unit: "s",
      complete: (fields) => awsTimes(fields, logs),
    }),
  ),
  {
    // Docker Compose and the system log put a prefix first, and a terminal turns the tabs into spaces.
    title: "Caddy's access log",
    line: /^(?:.{0,200}?[|:] )??(?<time>\d\S{8,40}(?: [\d+-]\S*)?)\s+\S+\s+(?<logger>http\.log\.access\S*)\s[^{]+(?<json>\{.*\})$/,
    mark: /[\t ]http\.log\.access\S*[\t ][^{\n]{1,100}\{/,
    others:
      /^(?!.*\shttp\.log\.access)(?:.{0,200}?[|:] )?(?:\{"level":|\d\S{8,40}(?: [\d+-]\S*)?\s+[A-Za-z]+\s)/,
    logs: "end",
    unit: "s",
  },
];

/** HAProxy's timers are for reading the request, its own queue, connecting, the server's answer, and the whole. */
function haproxyTimes(fields: FieldMap): string | undefined {
  const timer = (name: string): number => Number(fields.get(name));
  if (timer("Tc") < 0) return "never-ran";
  const transit = timer("TR") + timer("Tc");
  // A server that never answered had the request until the timeout, or until one side hung up.
  if (timer("duration") < 0) fields.set("duration", String(Math.max(0, timer("Ta") - transit - timer("Tw"))));
  // HAProxy answers some requests itself, and then writes a word such as <STATS> for the server.
  const server = fields.get("server")!;
  fields.set("upstream", server.startsWith("<") ? "" : `${fields.get("backend")}/${server}`);
  fields.set("transit", String(transit / 1000));
  return undefined;
}

/** AWS writes -1 for the times of a request that reached no target, and also for one that its target never answered. */
function awsTimes(fields: FieldMap, logs: AccessLogFormat["logs"]): string | undefined {
  const sending = Math.max(0, Number(fields.get("sending")));
  fields.set("upstream", fields.get("target")!).set("transit", String(logs === "release" ? sending : 0));
  if (fields.get("duration") !== "-1") return undefined;
  if (fields.get("target") === "-") return fields.get("status") === "504" ? "no-size" : "never-ran";
  if (!fields.has("answered")) return "no-size";
  fields.set("duration", timeAtTarget("-1", fields.get("time")!, fields.get("answered")!));
  return undefined;
}

/** The header of the W3C's extended format, which IIS and CloudFront write. Its fields may come in any order. */
export const W3C_FIELDS = /^#Fields:[ \t]*((?:\S+[ \t]+)*?(?:date|time)(?:-local)?(?=\s).*)/im;

/** A log that was saved from a terminal has its colour codes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Such a code begins with the escape character.
export const withoutColours = (line: string): string => line.replace(/\x1b\[[\d;]{0,20}m/g, "");

/** The first `count` lines of a file that are neither blank nor comments. */
export function firstLines(head: string, count: number): string[] {
  const lines = head.split("\n", 10 * count).map((line) => withoutColours(line.trim().slice(0, 2 ** 14)));
  return lines.filter((line) => /^[^#`]/.test(line)).slice(0, count);
}

export function accessLogFormatOf(head: string): AccessLogFormat | undefined {
  const lines = firstLines(head, 10);
  return ACCESS_LOG_FORMATS.find(
    ({ line, mark }) => mark?.test(head) || lines.some((text) => line.test(text)),
  );
}
