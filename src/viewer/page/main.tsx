import { render } from "preact";
import { App } from "./shell/app.tsx";
import { followPrinting } from "./state/printing.ts";
import { Session } from "./state/session.ts";
import { startTheme } from "./state/theme.ts";

startTheme();
followPrinting();
const session = new Session(JSON.parse(document.getElementById("launch")!.textContent));
session.start();
render(<App session={session} />, document.getElementById("app")!);
