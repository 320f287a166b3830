import { Command } from "commander";

export const command = new Command("worker").description("not built yet");
