// Playwright needs its own build of Firefox, or BiDi commands that the ESR lacks, so this speaks WebDriver BiDi itself.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createInterface } from "node:readline";
import { onTestFinished, type TestContext } from "vitest";
// Node has a WebSocket of its own only from version 22.
import { WebSocket } from "ws";
import { workspace } from "./command.ts";
import { needFirefox } from "./needs.ts";

/** With no names resolved, Firefox cannot call its makers' services. The rest save starting processes. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "dom.ipc.processPrelaunch.enabled": false,
  "fission.autostart": false,
};

/** Starts Firefox until the test ends, and returns the address of its BiDi socket. */
async function launch(context: TestContext) {
  const program = needFirefox(context);
  const { folder, write } = workspace();
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  write("user.js", lines.join(""));
  const flags = [
    "--headless",
    "--no-remote",
    "--profile",
    folder,
    "--remote-debugging-port",
    "0",
    "about:blank",
  ];
  const firefox = spawn(program, flags, {
    detached: true,
    env: { ...process.env, HOME: folder },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const closed = once(firefox, "close");
  onTestFinished(async () => {
    if (firefox.exitCode === null) process.kill(-firefox.pid, "SIGKILL");
    await closed;
  });
  const said = [];
  for await (const line of createInterface(firefox.stderr)) {
    const address = /BiDi listening on (ws:\S+)/.exec(line)?.[1];
    if (address) {
      firefox.stderr.resume();
      return `${address}/session`;
    }
    said.push(line);
  }
  throw new Error(`Firefox did not start:\n${said.join("\n")}`);
}

/** A tab in Firefox. `faults` collects the errors that its pages throw or log. */
export async function firefoxTab(context: TestContext) {
  const socket = new WebSocket(await launch(context));
  await once(socket, "open");
  const [replies, faults] = [new EventEmitter(), []];
  socket.on("message", (data) => {
    const message = JSON.parse(data);
    if (message.params?.level === "error") faults.push(message.params.text);
    replies.emit(String(message.id), message);
  });
  let id = 0;
  async function send(method: string, params: object) {
    socket.send(JSON.stringify({ id: ++id, method, params }));
    const [{ result, message }] = await once(replies, String(id));
    if (!result || result.exceptionDetails) throw new Error(message ?? result.exceptionDetails.text);
    return result;
  }

  await send("session.new", { capabilities: {} });
  await send("session.subscribe", { events: ["log.entryAdded"] });
  const [{ context: tab }] = (await send("browsingContext.getTree", {})).contexts;
  return {
    faults,
    goto: (url: string) => send("browsingContext.navigate", { context: tab, url, wait: "complete" }),
    /** The function must return a string or a number, if anything. */
    async evaluate(script: () => unknown) {
      const call = { functionDeclaration: String(script), target: { context: tab }, awaitPromise: true };
      return (await send("script.callFunction", call)).result.value;
    },
  };
}
