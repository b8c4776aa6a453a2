export const copy = {
  'copy.sourceChanged': '{{path}} changed while it was being copied.',
  'copy.targetChanged': '{{path}} changed in the meantime, so it was left alone.',
  'copy.intoItself': 'The folder {{source}} cannot be copied into itself.',
  'copy.ontoItself': '{{source}} cannot be copied onto itself. Choose another folder.',
  'copy.notAFile': '{{path}} is a device, a pipe or a socket, not a file.',
  'copy.folderHasNoChecksum': '{{path}} is a folder, which has no checksum or size.',
  'copy.wrongSize': '{{path}} has {{size}} bytes, not the expected {{expected}}.',
  'copy.alreadyThere_one': 'Already there: 1 file.',
  'copy.alreadyThere_other': 'Already there: {{count, number}} files.',
  'copy.skipped_one': '1 file was skipped because its name is taken.',
  'copy.skipped_other': '{{count, number}} files were skipped because their names are taken.',
  'copy.renamed_one': '1 file got a new name because its own is taken.',
  'copy.renamed_other': '{{count, number}} files got new names because their own are taken.',
  'copy.adapted_one': '1 name was changed because the disk does not allow it.',
  'copy.adapted_other':
    '{{count, number}} names were changed because the disk does not allow them.',
  'copy.special_one': '1 item was left out, because devices, pipes and sockets are not copied.',
  'copy.special_other':
    '{{count, number}} items were left out, because devices, pipes and sockets are not copied.',
  'copy.system_one': '1 folder that belongs to the drive, such as its trash, was left out.',
  'copy.system_other':
    '{{count, number}} folders that belong to the drive, such as its trash, were left out.',
  'copy.dotNamesHidden':
    'The server does not list names that start with a dot, so any such files were left out.',
  'copy.someFailed':
    '{{count, number}} items could not be copied; the rest were. The first: {{first}}',
} as const;
