/** The line that some server writes for a request. Its named groups become columns. */
export interface AccessLogFormat {
  readonly title: string;
  /** The pattern has a group `time`, and either `duration` or `rest`, which holds the fields that a site added. */
  readonly line: RegExp;
  /** Whether `time` is when the request came or when it was answered. */
  readonly logs?: "release" | "end";
  readonly unit?: "s" | "ms";
}

const pattern = (...parts: RegExp[]): RegExp => new RegExp(parts.map(({ source }) => source).join(" "));

const REQUEST = /"(?<method>(?:[^"\\ ]|\\.)*)(?: (?<path>(?:[^"\\ ]|\\.)*)(?: (?:[^"\\]|\\.)*)?)?"/;
const ISO_TIME = /(?<time>\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+))/;

const ACCESS_LOG_FORMATS: readonly AccessLogFormat[] = [
  {
    // This is Apache's format, which nginx, Tomcat and Traefik follow. A virtual host or a list of proxies may come
    // first.
    title: "an access log",
    line: pattern(
      /^(?:[^\s[]+ ){0,12}?(?<client>\S+) \S+ (?<user>\S+) \[(?<time>\d[^\]]{15,35})\](?: [^\s"]+| "[^\s"]*"){0,3}?/,
      REQUEST,
      /(?<status>\d{3}) (?<bytes>\d+|-)(?<rest> .*|)$/,
    ),
  },
  {
    // Istio adds two words and a quoted reason before the counts.
    title: "Envoy's access log",
    line: pattern(
      new RegExp(`^(?:ACCESS )?\\[${ISO_TIME.source}\\]`),
      REQUEST,
      /(?<status>\d+) (?<flags>\S+)(?:(?: [^\s"]+){0,2}(?: "[^"]*")+)? \d+ (?<bytes>\d+) (?<duration>\d+) (?:(?:\d+|-) )?"/,
    ),
    logs: "release",
    unit: "ms",
  },
  {
    // The fourth timer is the server's, after any time in HAProxy's queue.
    title: "HAProxy's HTTP log",
    line: pattern(
      /^.{0,200}?(?<client>[\w.:]{1,50}):\d+ \[(?<time>\d\d\/\w{3}\/[\d:.]+)\] (?<frontend>\S+) (?<backend>[^\s/]+)\/(?<server>\S+)/,
      /-?\d+\/-?\d+\/-?\d+\/(?<duration>-?\d+)\/\+?\d+ (?<status>-?\d+) \+?(?<bytes>\d+)/,
    ),
    logs: "release",
    unit: "ms",
  },
  ...(
    [
      ["an AWS Application Load Balancer's log", "^[a-z]\\w+ ", "end"],
      ["an AWS Classic Load Balancer's log", "^", "release"],
    ] as const
  ).map(([title, opening, logs]) => ({
    title,
    line: pattern(
      new RegExp(opening + ISO_TIME.source),
      /(?<elb>\S+) (?<client>\S+):\d+ (?<target>\S+) [-\d.]+ (?<duration>[-\d.]+) [-\d.]+ (?<status>\d+|-) \S+ \d+ (?<bytes>\d+)/,
      REQUEST,
    ),
    logs,
    unit: "s" as const,
  })),
];

/** The header of the W3C's extended format, which IIS and CloudFront write. */
export const W3C_FIELDS = /^#Fields: *(date\s.*)/m;

/** The first `count` lines of a file that are neither blank nor comments. */
export function firstLines(head: string, count: number): string[] {
  const lines = head.split("\n", 10 * count).map((line) => line.trim().slice(0, 2 ** 14));
  return lines.filter((line) => /^[^#`]/.test(line)).slice(0, count);
}

export function accessLogFormatOf(head: string): AccessLogFormat | undefined {
  const lines = firstLines(head, 10);
  return ACCESS_LOG_FORMATS.find(({ line }) => lines.some((text) => line.test(text)));
}
