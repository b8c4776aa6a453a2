# A tag such as v1.2.3 or v1.2.3-beta.4 becomes a draft release. See docs/releasing.md.
name: Release
on:
  push:
    tags: ['v*']
permissions:
  contents: read

env:
  SLUICE_RELEASE: '1'
  SLUICE_UPDATE_URL: ${{ vars.SLUICE_UPDATE_URL }}
  SLUICE_UPDATE_PUBLIC_KEY: ${{ vars.SLUICE_UPDATE_PUBLIC_KEY }}

jobs:
  test:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - name: Compare the tag with the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: .ci/run
      - run: sudo env "PATH=$PATH" npm run test:package

  # The other tests need Linux servers and namespaces.
  test-elsewhere:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: windows-2025, script: 'test:windows' }
          - { runner: macos-15, script: 'test:fast' }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - run: npm run ${{ matrix.script }}

  test-under-wine:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm run test:windows

  package:
    needs: [test, test-elsewhere, test-under-wine]
    strategy:
      matrix:
        # A package holds its builder's Node and native modules, so each system builds its own.
        runner: [ubuntu-22.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    environment: release
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - run: npm ci
      - if: runner.os == 'Linux'
        run: npm run package
      - if: runner.os == 'Windows'
        run: npm run package
        env:
          WIN_CSC_LINK: ${{ secrets.WINDOWS_CERTIFICATE }}
          WIN_CSC_KEY_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
      - if: runner.os == 'macOS'
        run: npm run package
        env:
          CSC_LINK: ${{ secrets.MAC_CERTIFICATE }}
          CSC_KEY_PASSWORD: ${{ secrets.MAC_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
      - name: Start the packaged app for one download
        run: npm run test:start
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: |
            release/sluice-*
            !release/*.blockmap
          if-no-files-found: error

  publish:
    needs: package
    runs-on: ubuntu-22.04
    environment: release
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with: { ref: '${{ github.ref }}', persist-credentials: false }
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - run: npm ci
      - uses: actions/download-artifact@v4
        with: { path: release, merge-multiple: true }
      - name: Take the notes from the tag's message
        run: git tag --list --format='%(contents:subject)%0a%0a%(contents:body)' "$GITHUB_REF_NAME" > notes.txt
      - name: Sign the update manifests
        if: vars.SLUICE_UPDATE_URL != ''
        run: npm run feed -- sign --notes notes.txt
        env:
          SLUICE_UPDATE_PRIVATE_KEY: ${{ secrets.SLUICE_UPDATE_PRIVATE_KEY }}
      - run: npm pack --pack-destination release
      - name: Draft the release
        run: gh release create "$GITHUB_REF_NAME" release/* --draft --verify-tag --notes-file notes.txt --prerelease="$IS_BETA"
        env:
          GH_TOKEN: ${{ github.token }}
          IS_BETA: ${{ contains(github.ref_name, '-beta.') }}
