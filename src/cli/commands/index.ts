import type { Command } from "commander";

export const COMMANDS: ((program: Command) => void)[] = [];
