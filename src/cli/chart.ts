import { Command } from "commander";

export const command = new Command("chart").description("not built yet");
