export const history = {
  title: 'History',
  search: 'Search history',
  empty: 'No history yet',
  emptyHint:
    'Finished, failed and cancelled tasks are recorded here, even after you remove them from the list.',
  chart: 'Data per day',
  busiest: 'Up to {{bytes}} a day',
  pages: 'Pages',
  range: '{{first, number}}–{{last, number}} of {{total, number}}',
  newer: 'Newer',
  older: 'Older',
  clear: {
    button: 'Clear history',
    title: 'Clear the whole history?',
    message: 'This cannot be undone. Your tasks and files are kept.',
  },
} as const;
