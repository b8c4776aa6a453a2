export const copy = {
  'copy.sourceChanged': '{{path}} changed while it was being copied.',
  'copy.targetChanged':
    '{{path}} changed after Sluice checked it, so it was not replaced or removed.',
  'copy.intoItself': 'The folder {{source}} cannot be copied into itself.',
  'copy.ontoItself': '{{source}} cannot be copied onto itself. Choose another folder.',
  'copy.notAFile': '{{path}} is a device, a pipe or a socket, not a file.',
  'copy.folderHasNoChecksum': '{{path}} is a folder, which has no checksum or size.',
  'copy.wrongSize': '{{path}} has {{size}} bytes, not the expected {{expected}}.',
  'copy.alreadyThere_one': 'Already there: 1 file.',
  'copy.alreadyThere_other': 'Already there: {{count, number}} files.',
  'copy.skipped_one': '1 file was skipped because its name is taken.',
  'copy.skipped_other': '{{count, number}} files were skipped because their names are taken.',
  'copy.renamed_one': '1 file was renamed because its name is taken.',
  'copy.renamed_other': '{{count, number}} files were renamed because their names are taken.',
  'copy.adapted_one': '1 name was changed because the disk does not allow it.',
  'copy.adapted_other':
    '{{count, number}} names were changed because the disk does not allow them.',
  'copy.special_one': '1 item was skipped because devices, pipes and sockets are not copied.',
  'copy.special_other':
    '{{count, number}} items were skipped because devices, pipes and sockets are not copied.',
  'copy.system_one': '1 system folder of the drive, such as its trash, was skipped.',
  'copy.system_other':
    '{{count, number}} system folders of the drive, such as its trash, were skipped.',
  'copy.dotNamesHidden':
    'The server does not list names that start with a dot, so any such files were skipped.',
  'copy.someFailed':
    '{{count, number}} items could not be copied; the rest were. First error: {{first}}',
  'copy.unchecked': '{{path}} was written, but could not be checked afterwards. {{cause}}',
} as const;
