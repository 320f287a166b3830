import { Command } from "commander";

export const command = new Command("diff").description("not built yet");
