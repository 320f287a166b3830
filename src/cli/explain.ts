import { Command } from "commander";

export const command = new Command("explain").description("not built yet");
