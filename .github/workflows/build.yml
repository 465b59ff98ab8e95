name: Build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - run: bash .ci/run

  installers:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - run: npm run build
      - run: npx install-electron
      - name: Launch the real Electron
        if: runner.os != 'Linux'
        run: npx playwright test electron
      - name: Launch the real Electron, on a virtual screen
        if: runner.os == 'Linux'
        # Ubuntu otherwise denies Chromium's sandbox its user namespaces.
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0 && xvfb-run npx playwright test electron
      - run: npx electron-builder --publish never -c.extraMetadata.homepage=${{ github.server_url }}/${{ github.repository }}
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: sitecode-${{ runner.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb
