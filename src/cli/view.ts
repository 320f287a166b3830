import { Command } from "commander";

export const command = new Command("view").description("not built yet");
