import { Command } from "commander";

export const command = new Command("scenarios").description("not built yet");
