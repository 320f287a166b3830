import { expect, test } from "vitest";
import { describeFault, parseAddress } from "../../../src/studies/sweep/queue/address.ts";

test.for([
  ["redis://node", { host: "node", port: 6379, db: 0, password: "from-env", tls: undefined }],
  ["redis://me:a%2Fb@[::1]:7000/3", { host: "::1", port: 7000, db: 3, username: "me", password: "a/b" }],
  ["rediss://:a@b@node", { host: "node", password: "a@b", tls: { servername: "node" } }],
])("%s", ([url, address]) => {
  expect(parseAddress(url, "from-env")).toMatchObject(address);
});

test.for([
  "redis://:s3cret/x@node",
  "redis://s3cret:123#x@node",
  "redis://s3cret:123?x@node",
  "redis://s3cret:123/x@node",
  "redis://:s3cret%@node",
  "redis://:s3cret",
  "redis://:s3cret@node:99999",
  "http://:s3cret@node",
  "me:s3cret@node",
])("%s is refused without being repeated", (url) => {
  expect(() => parseAddress(url)).toThrow(/^(?!.*s3cret).*not a Redis URL/s);
});

test("a fault never quotes the password, whole or in part", () => {
  const address = parseAddress("redis://:s3cret@node");
  const echo = new Error("ERR unknown command 'AUTH', with args beginning with: 's3cr");
  expect(describeFault(echo, address)).toBe("ERR unknown command 'AUTH'");
  expect(describeFault(new Error("s3cret is wrong"), address)).toBe("*** is wrong");
});

test.for([
  ["p", "NOPERM this user has no permissions", "NOPERM this user has no permissions"],
  ["p", "ERR 'p' is wrong", "ERR '***' is wrong"],
  ["a.(b", "ERR a.(b, not ax(b", "ERR ***, not ax(b"],
])("the password %s is hidden only where it stands as a word", ([password, message, shown]) => {
  expect(describeFault(new Error(message), parseAddress("redis://node", password))).toBe(shown);
});
