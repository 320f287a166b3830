import { Command } from "commander";

export const command = new Command("export").description("not built yet");
