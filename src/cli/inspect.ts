import { Command } from "commander";

export const command = new Command("inspect").description("not built yet");
