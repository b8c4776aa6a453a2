appId: app.sluice.desktop
productName: Sluice
copyright: Copyright © The Sluice authors
directories:
  output: release
  buildResources: icons
icon: icons/app.png
files:
  - dist/**
  - icons/*.png
# Native modules cannot be loaded from inside the archive.
asarUnpack:
  - '**/*.node'
# better-sqlite3 ships Node-API binaries, which need no rebuild for Electron.
npmRebuild: false
publish: null
linux:
  executableName: sluice
  category: Network
  target: dir
mac:
  category: public.app-category.utilities
  target: dir
win:
  target: dir
