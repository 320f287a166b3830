// In a report, the build puts this in place of each library that opens a rarer format.
import { InputError } from "../../base/errors.ts";

throw new InputError(
  "A report leaves out the code that opens this kind of file, to stay small.",
  "Open the file with flowshed view.",
);
