export const controls = {
  browse: 'Browse…',
  cancel: 'Cancel',
  close: 'Close',
  dismiss: 'Dismiss',
  goBack: 'Go back',
  undo: 'Undo',
  apply: 'Apply',
  noLimit: 'No limit',
  rateUnit: 'MiB/s',
} as const;
