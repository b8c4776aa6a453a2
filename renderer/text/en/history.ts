export const history = {
  title: 'History',
  search: 'Search history',
  empty: 'No history yet',
  emptyHint: 'Every task that ends is noted here, and stays when you remove it from the list.',
  chart: 'Amount per day',
  busiest: 'Up to {{bytes}} a day',
  pages: 'Pages',
  range: '{{first, number}}–{{last, number}} of {{total, number}}',
  newer: 'Newer',
  older: 'Older',
  clear: {
    button: 'Clear history',
    title: 'Clear the whole history?',
    message: 'This cannot be undone. Your tasks and files stay.',
  },
} as const;
