import { runsOnServers, SERVER_KEYS, SERVER_SERVES, SERVICE_POLICIES } from "../../machines/policies.ts";
import type { ServicePolicy, TimeUnit } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { readLength } from "../base/typed-time.ts";

/** A policy as the user states it, as far as a service reads it. Its lengths of time may still be text. */
type Choice<Length> = { readonly [Key in (typeof SERVER_KEYS)[number] | "timeout"]?: Length } & {
  readonly name: string;
  readonly serve?: string;
  readonly cap?: number;
  readonly shed?: string;
};

const CODEL_DEFAULTS = { target: "5ms", interval: "100ms" } as const;

/** Whether only a server can take jobs in this order. */
export const isServerOrder = (serve: string | undefined): boolean =>
  serve !== "fifo" && SERVER_SERVES.some((order) => order === serve);

/** The setting that makes a scenario's machines servers, as the user would recognise it, if any does. */
export function serverSetting(choice: Choice<unknown>, slots: number | undefined): string | undefined {
  if (slots !== undefined) return "slots";
  if (choice.name === "shared-queue") return choice.name;
  if (isServerOrder(choice.serve)) return `serve=${choice.serve}`;
  return SERVER_KEYS.find((key) => choice[key] !== undefined);
}

/** Works out every constant. The order of the keys is part of the log's format. */
export function servicePolicy(
  choice: Choice<number>,
  setting: string,
  unit: TimeUnit | undefined,
  title: string | undefined,
): ServicePolicy {
  const { name, shed, maxWait, cap, timeout } = choice;
  const why = `With ${setting} the machines are servers, which never learn a job's size`;
  if (!runsOnServers(name)) {
    const remedy = `Use one of ${SERVICE_POLICIES.join(", ")}, or leave out ${setting}.`;
    throw new InputError(`${why}, so policy ${name} cannot run on them.`, remedy);
  }
  if (shed)
    throw new InputError(`${why}, and shed=${shed} needs it.`, "Shed with cap, maxWait or serve=codel.");
  const serve = SERVER_SERVES.find((order) => order === (choice.serve ?? SERVER_SERVES[0]));
  if (!serve)
    throw new InputError(
      `${why}, so they cannot serve ${choice.serve}.`,
      `Use one of ${SERVER_SERVES.join(", ")}.`,
    );
  const ofCodel = (key: keyof typeof CODEL_DEFAULTS): number | undefined =>
    serve === "codel" ? (choice[key] ?? readLength(CODEL_DEFAULTS[key], unit ?? "s")) : undefined;
  const [target, interval] = [ofCodel("target"), ofCodel("interval")];
  return { name, title, model: "service", serve, target, interval, maxWait, cap, timeout };
}

/** What the user should be told about CoDel's settings. */
export function codelNotices(choice: Choice<unknown>, unit: TimeUnit | undefined): string[] {
  const keys = Object.keys(CODEL_DEFAULTS) as (keyof typeof CODEL_DEFAULTS)[];
  if (choice.serve !== "codel")
    return keys.filter((key) => key in choice).map((key) => `${key} has no effect without serve=codel.`);
  const defaults = keys.filter((key) => !(key in choice)).map((key) => `${key} of ${CODEL_DEFAULTS[key]}`);
  if (unit || defaults.length === 0) return [];
  return [
    `The input states no unit of time, so it is taken as seconds for CoDel's default ${defaults.join(" and ")}.`,
  ];
}
