/** `import()`, in a file of its own: the command runs as a cached script, which may not use it. */
export function importModule(url: string): Promise<{ default?: unknown }> {
  return import(url);
}
