import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError } from "../base/errors.ts";
import { errorCode } from "../io/file-errors.ts";

export interface ServedPage {
  readonly html: string;
  /** The files are keyed by the path of their URL. Each is read afresh on every request. */
  readonly files: ReadonlyMap<string, () => Promise<Readable>>;
}

/** Other host names are refused, to prevent DNS rebinding. Any port is allowed, because a tunnel may change it. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
};

/** Serves the page and its files on loopback, and nothing else. Port 0 is any free one. */
export async function serve(page: ServedPage, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => {
    answer(page, request, response).catch(() => response.destroy());
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error: unknown) => {
    const why = errorCode(error) === "EADDRINUSE" ? "is in use" : `cannot be opened (${errorCode(error)})`;
    throw new InputError(`Port ${port} ${why}.`, "Give another --port, or leave it out.");
  });
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}

async function answer(page: ServedPage, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const head = (status: number, type: string): ServerResponse =>
    response.writeHead(status, { ...HEADERS, "Content-Type": type });
  const refuse = (status: number, why: string): void => void head(status, "text/plain").end(`${why}\n`);

  if (!LOOPBACK_HOST.test(request.headers.host ?? "")) return refuse(403, "Open this page as 127.0.0.1.");
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "This server only reads.");
  const [path = ""] = (request.url ?? "").split("?");
  if (path === "/") return void head(200, "text/html; charset=utf-8").end(page.html);
  const content = await page.files
    .get(path)?.()
    .catch(() => undefined);
  if (!content) return refuse(404, "There is no such file.");
  await pipeline(content, head(200, "application/octet-stream"));
}
