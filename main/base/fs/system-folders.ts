/** Holds all that Sluice keeps for itself in a synced folder, including the folder's identity. */
export const SLUICE_FOLDER = '.sluice';

const SYSTEM_FOLDER =
  /^(lost\+found|\$recycle\.bin|recycler|system volume information|found\.\d{3}|\.trashes|\.trash(-\d+)?|\.spotlight-v100|\.fseventsd|\.temporaryitems|\.documentrevisions-v100|@eadir|#recycle|#snapshot|@recycle|@recently-snapshot)$/i;

/** Whether a folder of this name belongs to the drive or the NAS, not to the user. */
export function isSystemFolder(name: string): boolean {
  return SYSTEM_FOLDER.test(name);
}
