import { InputError } from "../../../base/errors.ts";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";

interface Fault {
  /** Matches the error's code or its message. */
  readonly sign: RegExp;
  readonly remedy: string;
  /** Whether it may pass with no change on this side, so that a worker should wait for that. */
  readonly isTransient: boolean;
}

const FAULTS: readonly Fault[] = [
  {
    sign: /WRONGPASS|NOAUTH/,
    remedy: "Give the right password, in the URL or in FLOWSHED_REDIS_PASSWORD.",
    isTransient: false,
  },
  {
    sign: /NOPERM|ACL failure|user executing the script/,
    remedy: "Give this Redis user the rules ~flowshed:* +@all -@dangerous +info.",
    isTransient: false,
  },
  {
    sign: /unknown command|oldest that will do/i,
    remedy: "Use Redis 6.2 or later, with INFO and the scripting commands under their own names.",
    isTransient: false,
  },
  {
    sign: /WRONGTYPE/,
    remedy: "Something else uses keys that begin with flowshed:. Put another database in the URL, as in /1.",
    isTransient: false,
  },
  {
    sign: /DB index|SELECT is not allowed/,
    remedy: "End the URL with a database that this Redis has, or with none.",
    isTransient: false,
  },
  {
    sign: /ERR_TLS_CERT_ALTNAME_INVALID/,
    remedy: "Put a host name in the URL that the server's certificate lists.",
    isTransient: false,
  },
  {
    sign: /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    remedy: "Renew the server's certificate, or correct this host's clock.",
    isTransient: false,
  },
  {
    sign: /certificate required/i,
    remedy:
      "Flowshed offers no client certificate. Set tls-auth-clients to no or optional, and use a password.",
    isTransient: false,
  },
  {
    sign: /certificate|_CERT|CERT_/,
    remedy: "To trust whoever signed the server's certificate, name their PEM file in NODE_EXTRA_CA_CERTS.",
    isTransient: false,
  },
  {
    sign: /wrong version number|packet length too long/,
    remedy: "This port does not speak TLS. Write redis://, or give the port that does.",
    isTransient: false,
  },
  { sign: /\bOOM\b/, remedy: "Raise Redis's maxmemory, or free some of its memory.", isTransient: true },
  {
    sign: /READONLY/,
    remedy: "This Redis is a replica. Give the address of its primary.",
    isTransient: true,
  },
];

const UNREACHABLE =
  "Check the address (rediss:// is for a port with TLS), and that Redis is running and accepts connections from this host.";

/** Returns undefined for a fault of no known kind, such as a lost connection. */
export function diagnose(error: unknown): Fault | undefined {
  const { code, message } = error as NodeJS.ErrnoException;
  return FAULTS.find(({ sign }) => sign.test(`${code} ${message}`));
}

/** The sentence `then` is added after the remedy. */
export function unusable(error: unknown, address: RedisAddress, then = ""): InputError {
  const problem = `Cannot use ${describeAddress(address)}: ${describeFault(error, address)}.`;
  return new InputError(problem, `${diagnose(error)?.remedy ?? UNREACHABLE} ${then}`.trim());
}
