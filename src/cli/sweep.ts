import { Command } from "commander";

export const command = new Command("sweep").description("not built yet");
