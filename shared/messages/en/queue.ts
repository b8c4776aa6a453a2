export const queue = {
  'task.partialDataLeft': 'Its partial data could not be removed. {{reason}}',
  'task.cutOff': 'The task did not stop in time, so it was stopped by force.',
  'task.unknown': 'There is no task {{id}}.',
  'task.noChecksumYet': '{{name}} is not finished, so it has no checksum.',
  'task.undoExpired': 'It is too late to undo this removal.',
} as const;
