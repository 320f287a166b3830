/** This has a file of its own because the command's bundle turns `import()` into `require()`, which cannot load ES modules. */
export function importModule(url: string): Promise<{ default?: unknown }> {
  return import(url);
}
