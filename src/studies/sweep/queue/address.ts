import { isIP } from "node:net";
import { InputError } from "../../../base/errors.ts";
import { printable } from "../../../base/printable.ts";

const DEFAULT_PORT = 6379;

export interface RedisAddress {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: { readonly servername?: string };
}

/** No error repeats any of the text: in a malformed URL, any part may be a piece of the password. */
export function parseAddress(text: string, defaultPassword?: string): RedisAddress {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname) && !search && !hash) {
      const host = hostname.replace(/^\[(.*)\]$/, "$1");
      return {
        host,
        port: Number(port || DEFAULT_PORT),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || defaultPassword || undefined,
        tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
    }
  } catch {
    // The parser's own error holds the URL.
  }
  throw new InputError(
    "The value of --queue is not a Redis URL.",
    "Write redis://[user:password@]host[:port][/db], or rediss:// for TLS. Percent-encode / ? # % in a password.",
  );
}

export function describeAddress({ host, port }: RedisAddress): string {
  return `Redis at ${printable(host.includes(":") ? `[${host}]` : host)}:${port}`;
}

/** An error's message, without a script's hash or the arguments that Redis quotes back, one of which may be the password. */
export function describeFault(error: unknown, { password }: RedisAddress): string {
  // OpenSSL buries its reason in a long message.
  const { message, code, reason } = error as NodeJS.ErrnoException & { reason?: string };
  const text = (reason || message || code || String(error))
    .replace(/(,? with args beginning| script: [0-9a-f]{40}).*/s, "")
    .replace(/[\s.:]+$/, "");
  return printable(password ? withoutWord(text, password) : text);
}

/** Only a whole word is hidden. Stars inside other words would garble the message, and spell a short password out. */
function withoutWord(text: string, word: string): string {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return text.replace(new RegExp(`(?<![A-Za-z0-9])${literal}(?![A-Za-z0-9])`, "g"), "***");
}
