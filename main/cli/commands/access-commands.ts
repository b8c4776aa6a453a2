import type { CommandTable } from '../command.ts';

export const accessCommands: CommandTable = {};
