import type { CommandTable } from '../command.ts';

export const locationCommands: CommandTable = {};
