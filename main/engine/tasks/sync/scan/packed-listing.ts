import type { ErrorInfo } from '../../../../../shared/errors.ts';
import type { Entry, Listing } from '../../../backends/location.ts';
import { joinLines, packEntry } from './packed-entries.ts';

export interface PackedFolder {
  files: string;
  fileCount: number;
  /** Folders, and what cannot be synced. */
  rest: Entry[];
}

export type PackedListing = PackedFolder | ErrorInfo;

export const EMPTY_FOLDER: PackedFolder = { files: '', fileCount: 0, rest: [] };

export function packListing(listing: Listing): PackedListing {
  if (!Array.isArray(listing)) return listing;
  const lines: string[] = [];
  const rest: Entry[] = [];
  for (const entry of listing) {
    if (entry.kind === 'file' || entry.kind === 'link') lines.push(packEntry(entry));
    else rest.push(entry);
  }
  return { files: joinLines(lines), fileCount: lines.length, rest };
}
