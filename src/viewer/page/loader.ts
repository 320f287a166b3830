import { unpackScript } from "./unpack-script.ts";

/** The build puts the bundle of main.tsx here. */
declare const PACKED_PAGE: string;

// The security policy lists the hash of the unpacked text, so no other script can be started in this way.
unpackScript(PACKED_PAGE).then((text) =>
  document.body.append(Object.assign(document.createElement("script"), { text })),
);
