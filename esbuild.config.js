import { buildCommand } from "./.config/build-command.js";
import { buildLibrary } from "./.config/build-library.js";
import { buildPage } from "./.config/build-page.js";

await Promise.all([buildLibrary(), buildCommand(), buildPage()]);
