export const syncViews = {
  'sync.compare.outside': '{{path}} is not inside the synced folder, so it cannot be opened here.',
  'sync.compare.missing': '{{path}} no longer exists.',
  'sync.compare.changed': '{{path}} changed while it was being read. Try again.',
} as const;
