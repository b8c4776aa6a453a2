export const queue = {
  'task.partialDataLeft': 'Its partial data could not be removed. {{reason}}',
  'task.cutOff': 'The task did not stop when asked, and was cut off.',
} as const;
