import { Command } from "commander";

export const command = new Command("shrink").description("not built yet");
