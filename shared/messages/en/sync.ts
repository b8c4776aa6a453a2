export const sync = {
  'sync.totals': '{{counts, list}}.',
  'sync.totals.none': 'Already in sync.',
  'sync.totals.copied': '{{count}} copied',
  'sync.totals.toCopy': '{{count}} to copy',
  'sync.totals.moved': '{{count}} moved',
  'sync.totals.toMove': '{{count}} to move',
  'sync.totals.deleted': '{{count}} deleted',
  'sync.totals.toDelete': '{{count}} to delete',
  'sync.totals.conflicts': '{{count}} in conflict',
  'sync.totals.stamped': '{{count}} given a new time or mode',
  'sync.totals.toStamp': '{{count}} to give a new time or mode',
  'sync.totals.newFolders_one': '{{count}} new folder',
  'sync.totals.newFolders_other': '{{count}} new folders',
  'sync.totals.foldersRemoved_one': '{{count}} folder removed',
  'sync.totals.foldersRemoved_other': '{{count}} folders removed',
  'sync.totals.foldersToRemove_one': '{{count}} folder to remove',
  'sync.totals.foldersToRemove_other': '{{count}} folders to remove',
  'sync.totals.failed': '{{count}} failed',
  'sync.totals.problems': '{{count}} with a problem',

  'sync.root.overlap':
    '{{left}} and {{right}} cannot be synced: they are the same folder, or one is inside the other.',
  'sync.root.notFolder': '{{folder}} is not a folder.',
  'sync.root.notFound': 'There is no folder at {{folder}}.',
  'sync.root.missing':
    '{{folder}} is missing. Nothing was changed. Connect the right disk, or start over.',
  'sync.root.empty':
    '{{folder}} is empty, so its disk may be unplugged. Nothing was changed. Connect the right disk, or start over.',
  'sync.root.different':
    '{{folder}} is not the disk or folder that was synced. Nothing was changed. Connect the right disk, or start over.',
  'sync.root.unavailable':
    '{{folder}} is missing, or is not the folder that was synced. Connect its disk, then retry.',
  'sync.root.lost':
    '{{folder}} was disconnected or replaced during the run. Connect its disk, then retry.',
  'sync.root.mountChanged':
    '{{folder}} was skipped: its disk is not mounted there. Connect that disk, or start over.',
  'sync.root.restored':
    '{{folder}} is older than at the last sync, as after a restore from a backup. The folders were merged, and no deletions were carried over.',

  'sync.massDelete.empty':
    '{{folder}} is empty. Nothing is changed until you confirm the deletions.',
  'sync.massDelete.many':
    'This would delete {{count}} of the {{total}} files in {{folder}}. Nothing is changed until you confirm the deletions.',
  'sync.massDelete.gradual':
    'Recent runs have deleted {{earlier}} of the {{total}} files in {{folder}}, and this one would delete {{count}} more. Nothing is changed until you confirm the deletions.',

  'sync.file.notListed':
    '{{path}} exists but was missing from the listing of its folder, so nothing was deleted. The server may limit the length of listings.',
  'sync.file.nameClash':
    '{{path}} was skipped: the other side treats it and {{other}} as the same name. Rename one of them.',
  'sync.file.special': '{{path}} was skipped: on one side it is a device, a pipe or a socket.',
  'sync.file.invalidName': 'The other side does not allow the name {{path}}. Rename it.',
  'sync.file.folderInTheWay':
    '{{path}} is a folder in the target, and contains files that this run is not allowed to remove.',
  'sync.file.kindClash':
    '{{path}} is a file on one side and a folder on the other, and an update deletes nothing. Rename or remove one of them.',
  'sync.file.exists': '{{path}} already exists.',
  'sync.file.keepsChanging': '{{path}} keeps changing. It will be tried again later.',
  'sync.files.failed': '{{count}} items could not be synced; the rest were. First error: {{first}}',
  'sync.files.older_one':
    '1 file in {{folder}} was changed to an older version, which counts as an edit. If that folder was restored from a backup, undo this run and sync again to merge the folders.',
  'sync.files.older_other':
    '{{count}} files in {{folder}} were changed to older versions, which count as edits. If that folder was restored from a backup, undo this run and sync again to merge the folders.',
  'sync.files.dotNames':
    'Names that start with a dot were skipped, because the server does not list them.',

  'sync.versions.unknown': 'There is no version of {{path}} in {{batch}}.',
  'sync.versions.notKept': 'That version of {{path}} does not exist.',
  'sync.versions.overCap':
    'The versions in {{folder}} take {{size, bytes}}, which is over the limit of {{cap, bytes}}. A later run will remove the oldest {{excess, bytes}} before they expire, unless you raise the limit.',
  'sync.versions.usage':
    'Replaced and deleted files take {{size, bytes}} in {{folder}}. Deleting folders there frees space, but their runs can then no longer be undone.',
  'sync.versions.removedEarly':
    '{{size, bytes}} of versions in {{folder}} were removed early to stay under the limit of {{cap, bytes}}.',

  'sync.undo.done': 'Run {{run}} was undone.',
  'sync.undo.nothing': 'Run {{run}} left nothing to undo.',
  'sync.undo.already': 'Run {{run}} has been undone already.',
  'sync.undo.running':
    'Run {{run}} is still running. Stop it or wait for it to finish, then undo it.',
  'sync.undo.noRun': 'These folders have no run to undo.',
  'sync.undo.noUndo': 'These folders have no undo to reverse.',
  'sync.undo.edited_one': '1 file was edited after the sync, so it was not changed.',
  'sync.undo.edited_other': '{{count}} files were edited after the sync, so they were not changed.',
  'sync.undo.editedPlanned_one': '1 file was edited after the sync, so it will not be changed.',
  'sync.undo.editedPlanned_other':
    '{{count}} files were edited after the sync, so they will not be changed.',
  'sync.undo.onlyCopies_one':
    'Warning: this undo removes the only copy of 1 file. It stays in the versions until they expire.',
  'sync.undo.onlyCopies_other':
    'Warning: this undo removes the only copy of {{count}} files. They stay in the versions until those expire.',
  'sync.undo.onlyCopiesRemoved_one':
    'The only copy of 1 file is now in the versions. Reverse this undo to get it back.',
  'sync.undo.onlyCopiesRemoved_other':
    'The only copies of {{count}} files are now in the versions. Reverse this undo to get them back.',
  'sync.undo.versionGone': '{{path}} cannot be restored: its version is no longer kept.',

  'sync.unknownRun': 'There is no sync run {{id}}.',
  'sync.unknownPair': 'There is no sync pair {{id}}.',
  'sync.unknownConflict': 'There is no conflict {{id}}.',
  'sync.notInConflict': '{{path}} is not in conflict.',
  'sync.previewClosed': 'The preview has been closed. Open it again.',
  'sync.pairNameTaken': 'There is already a pair named "{{name}}".',
  'sync.schedule.invalid':
    '"{{schedule}}" is not a schedule. Write it as for cron, like "0 9 * * 1-5".',
  'sync.schedule.never': 'The schedule "{{schedule}}" would never run.',
} as const;
