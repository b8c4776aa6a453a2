export const edit = {
  title: { link: 'Refresh link', everything: 'Edit download' },
  link: { link: 'New link', everything: 'Link' },
  keeps: 'The {{bytes}} already downloaded are kept if it leads to the same file.',
  save: 'Save',
  saveAndRetry: 'Save and retry',
} as const;
