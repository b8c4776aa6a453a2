# `npm run package` fills release/stage and then runs electron-builder on this file.
appId: app.sluice.desktop
productName: Sluice
copyright: Copyright © The Sluice authors
artifactName: sluice-${version}-${os}-${arch}.${ext}
directories:
  app: release/stage/app
  output: release
  buildResources: icons
icon: icons/app.png
files:
  - '**'
  - { from: node_modules, to: node_modules }
# Native modules cannot be loaded from inside the archive.
asarUnpack:
  - '**/*.node'
extraResources:
  - { from: release/stage/command, to: command }
  - { from: release/stage/command/node_modules, to: command/node_modules }
  - { from: extension, to: extension, filter: ['**', '!**/*.d.ts'] }
  - LICENSE
# The feed's address is given at build time.
publish: null

# The command has a Node of its own, so nothing needs to run code through the app's binary.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  enableCookieEncryption: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

protocols:
  - { name: Sluice link, schemes: [sluice] }
fileAssociations:
  - ext: meta4
    name: Metalink 4
    description: Metalink file
    mimeType: application/metalink4+xml
    role: Viewer
  - ext: metalink
    name: Metalink 3
    description: Metalink file
    mimeType: application/metalink+xml
    role: Viewer

linux:
  target: [deb, AppImage]
  executableName: sluice
  syncDesktopName: true
  category: Network;FileTransfer
  synopsis: Download and sync manager
  maintainer: The Sluice authors
  desktop:
    entry:
      GenericName: Download manager
      Keywords: download;sync;copy;transfer;metalink;
deb:
  packageCategory: net
  compression: xz
  depends:
    - libgtk-3-0t64 | libgtk-3-0
    - libasound2t64 | libasound2
    - libnss3
    - libgbm1
    - libstdc++6
  recommends: [libnotify4, libsecret-1-0, xdg-utils, pkexec | policykit-1]
  # The stock scripts would point /usr/bin/sluice at the app instead of the command.
  afterInstall: scripts/package/linux/after-install.sh
  afterRemove: scripts/package/linux/after-remove.sh
  fpm:
    - icons/app.svg=/usr/share/icons/hicolor/scalable/apps/sluice.svg
    - LICENSE=/usr/share/doc/sluice/copyright
    - release/stage/links/=/usr/bin
    - release/stage/share/=/usr/share
appImage:
  # The default is --no-sandbox.
  executableArgs: []

win:
  target: nsis
nsis:
  oneClick: true
  perMachine: false
  deleteAppDataOnUninstall: false
  include: scripts/package/windows/installer.nsh

mac:
  # Updates come from the zip.
  target: [dmg, zip]
  category: public.app-category.utilities
  hardenedRuntime: true
  notarize: true
  entitlements: scripts/package/mac/entitlements.plist
  extendInfo:
    NSAppleEventsUsageDescription: Sluice asks System Events to shut down the computer when you choose to shut down after the last task.
