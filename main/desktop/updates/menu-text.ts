export const menuText = {
  check: 'Check for updates',
  downloading: (version: string, percent: number) => `Downloading Sluice ${version} · ${percent}%`,
  notes: (version: string) => `What’s new in ${version}`,
  install: (version: string) => `Restart to install Sluice ${version}`,
  ready: (version: string) => ({
    title: `Sluice ${version} is ready to install`,
    body: 'Click to see what’s new.',
  }),
};
