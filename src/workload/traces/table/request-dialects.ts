import { parseDate } from "../../../base/dates.ts";
import type { Dialect } from "./dialect.ts";

const K6_REQUESTS = ["http_req_duration", "grpc_req_duration"];

/** AWS writes -1 if the target never answered. It then had the request until the load balancer gave up. */
export function timeAtTarget(logged: string, created: string, answered: string): string {
  if (Number(logged) !== -1) return logged;
  const span = parseDate(answered, "ymd") - parseDate(created, "ymd");
  return span >= 0 ? span.toFixed(3) : "";
}

/** Servers and k6 log a request when it ends, so their timestamp is an `end`. */
const LAYOUTS: readonly Dialect[] = [
  {
    // These are the names that Athena and AWS's own documents give to the fields of the text log.
    title: "an AWS Application Load Balancer's log",
    signature: "request_creation_time target_processing_time",
    names: {
      release: "request_creation_time",
      size: "target_processing_time",
      server: "target_ip target",
      transit: "request_processing_time",
    },
    units: { size: "s" },
    skips: [["never-ran", "target_ip target", /^-?$/]],
    derived: [
      {
        name: "target_processing_time",
        from: "target_processing_time request_creation_time time",
        value: timeAtTarget,
      },
    ],
  },
  {
    title: "Caddy's access log",
    signature: "ts msg duration request.uri|request.method",
    names: { end: "ts", size: "duration", user: "user_id", group: "request.host", category: "request.host" },
    units: { size: "s" },
    only: { msg: ["handled request", "NOP"] },
  },
  {
    title: "Envoy's access log",
    signature: `start_time|startTime|@timestamp duration response_code|responseCode|response_flags
      bytes_sent|bytesSent|bytes_received|response_flags|upstream_host|upstream_cluster|method|protocol`,
    names: {
      release: "start_time @timestamp",
      size: "duration",
      group: "upstream_cluster",
      server: "upstream_host",
    },
    units: { size: "ms" },
  },
  {
    title: "Traefik's access log",
    signature:
      "Duration DownstreamStatus|OriginStatus|OriginDuration|RouterName|RequestAddr|RequestPath|RequestMethod",
    names: {
      release: "StartUTC StartLocal",
      size: "Duration",
      user: "ClientUsername",
      group: "ServiceName",
      server: "ServiceAddr ServiceURL ServiceURL.Host",
    },
    units: { size: "ns" },
  },
  {
    title: "nginx's access log",
    signature: `request_time msec|time_iso8601|time_local|time|timestamp|@timestamp
      msec|time_iso8601|time_local|status|request|request_uri|remote_addr|body_bytes_sent|upstream_response_time`,
    names: {
      end: "msec:s time_iso8601 time_local time timestamp",
      size: "request_time",
      user: "remote_user",
      server: "upstream_addr upstream upstream_address proxy_upstream_addr",
    },
    units: { size: "s" },
  },
  {
    title: "JMeter's results",
    signature: "timeStamp elapsed responseCode|threadName|allThreads|grpThreads",
    names: { release: "timeStamp", size: "elapsed", group: "label", category: "label" },
    nesting: {
      thread: "threadName",
      label: "label",
      totals: [
        ["responseMessage", /^Number of samples in transaction/],
        ["dataType", /^$/],
      ],
    },
    units: { size: "ms" },
  },
  {
    title: "k6's results",
    signature: "metric_name timestamp metric_value",
    names: { id: "", end: "timestamp", size: "metric_value", group: "scenario", category: "scenario name" },
    units: { size: "ms" },
    only: { metric_name: K6_REQUESTS },
  },
  {
    title: "k6's results",
    signature: "metric type data.time data.value",
    names: {
      end: "data.time",
      size: "data.value",
      group: "data.tags.scenario",
      category: "data.tags.scenario",
    },
    units: { size: "ms" },
    only: { type: ["Point"], metric: K6_REQUESTS },
  },
];

/** The tables that servers, proxies and load tests write, with a row for each request. */
export const REQUEST_DIALECTS: readonly Dialect[] = LAYOUTS.map((layout) => ({
  ...layout,
  isRequestLog: true,
}));
