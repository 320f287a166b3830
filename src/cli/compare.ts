import { Command } from "commander";

export const command = new Command("compare").description("not built yet");
