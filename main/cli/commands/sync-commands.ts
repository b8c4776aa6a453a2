import type { CommandTable } from '../command.ts';

export const syncCommands: CommandTable = {};
