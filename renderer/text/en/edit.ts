export const edit = {
  title: { link: 'Refresh link', everything: 'Edit download' },
  link: { link: 'New link', everything: 'Link' },
  keeps: 'The {{bytes}} already downloaded are kept if the link leads to the same file.',
  webPage: {
    title: 'The link returned a web page',
    signIn: {
      when: 'The site may need you to sign in first.',
      button: 'Sign in…',
      hint: 'If the site has a login page, sign in with your browser and export its cookies as cookies.txt. The browser extension sends them for you.',
      missing: 'Enter a login or a header, or choose a cookie file.',
    },
    grab: { when: 'The page may link to the file.', button: 'Grab its links…' },
    refresh: { when: 'The link may have expired.', button: 'Refresh link…' },
    save: { when: 'If you want the page itself, save it as it is.', button: 'Save it anyway' },
  },
  save: 'Save',
  saveAndRetry: 'Save and retry',
} as const;
