import { expect, onTestFinished, test, vi } from "vitest";

test.each(["nanoid", "nanoid-oldest"])("a run keeps its released id under %s", async (name) => {
  const { customRandom } = await vi.importActual(name);
  const spy = vi.fn(customRandom);
  vi.resetModules();
  vi.doMock("nanoid", () => ({ customRandom: spy }));
  onTestFinished(() => {
    vi.doUnmock("nanoid");
    vi.resetModules();
  });
  const { simulate, summarise } = await import("../../src/index.ts");
  expect((await summarise(simulate("dozen"))).id).toBe("e8ze4zh8ymc9");
  expect(spy).toHaveBeenCalled();
});
