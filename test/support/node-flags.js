/**
 * Tests are short and keep every core busy, so V8 should wait longer before it optimises a function.
 * Later Nodes may not know the flag.
 */
export const NODE_FLAGS = process.version.startsWith("v20.") ? ["--interrupt-budget=1000000"] : [];
