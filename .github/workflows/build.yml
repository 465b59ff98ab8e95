name: Build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # The oldest Node that the project accepts, so that its own set-up is what gets tested.
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm run build
      - run: npm run lint
      - run: npm run typecheck
      - name: Install from a git address, and run it
        run: |
          git branch under-test
          npm install --global --prefix "$RUNNER_TEMP/global" --install-links "git+file://$PWD#under-test"
          "$RUNNER_TEMP/global/bin/sitecode" site add Depot --registry "$RUNNER_TEMP/trial.sitecode"

  system:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            screen: xvfb-run
            app: release/linux-unpacked/sitecode
          - os: windows-latest
            app: C:/Program Files/Sitecode/Sitecode.exe
          - os: macos-latest
            app: release/mac-arm64/Sitecode.app/Contents/MacOS/Sitecode
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - run: npm run build
      - run: npx install-electron
      - name: Let Chromium's sandbox have its user namespaces
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: ${{ matrix.screen }} npm test

      - name: Build the installers, signed on a tag where the secrets are set
        env:
          WIN_CSC_LINK: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          WIN_CSC_KEY_PASSWORD: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE_PASSWORD || '' }}
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE || '' }}
          CSC_KEY_PASSWORD: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE_PASSWORD || '' }}
          APPLE_ID: ${{ runner.os == 'macOS' && secrets.APPLE_ID || '' }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ runner.os == 'macOS' && secrets.APPLE_APP_SPECIFIC_PASSWORD || '' }}
          APPLE_TEAM_ID: ${{ runner.os == 'macOS' && secrets.APPLE_TEAM_ID || '' }}
        run: |
          # A secret that is not set arrives empty, which electron-builder would take for a file's name.
          for name in {WIN_,}CSC_{LINK,KEY_PASSWORD} APPLE_{ID,APP_SPECIFIC_PASSWORD,TEAM_ID}; do
            if [[ "$GITHUB_REF_TYPE" != tag || -z "${!name}" ]]; then unset "$name"; fi
          done
          npm run dist -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"

      - name: Install and remove silently, as the manual says, and leave the MSI's copy
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          function Invoke-Setup($program, $arguments) {
            $code = (Start-Process $program $arguments -Wait -PassThru).ExitCode
            if ($code -ne 0) { throw "$program $arguments ended with $code" }
          }
          Invoke-Setup (Get-Item release/*-setup.exe).FullName '/S /currentuser'
          Invoke-Setup "$env:LOCALAPPDATA\Programs\Sitecode\Uninstall Sitecode.exe" '/S /currentuser'
          Invoke-Setup msiexec "/i $((Get-Item release/*.msi).FullName) /qn"
      - name: Start the packaged app
        env:
          SITECODE_PACKAGED_APP: ${{ matrix.app }}
        run: ${{ matrix.screen }} npx playwright test packaged

      - uses: actions/upload-artifact@v4
        with:
          name: sitecode-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.msi
            release/*.zip
            release/*.dmg
            release/*.AppImage
            release/*.deb

  release:
    if: github.ref_type == 'tag' && github.event_name == 'push'
    needs: [checks, system]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - name: The tag must name this version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version package.json)"
      - uses: actions/download-artifact@v4
        with: { path: release, pattern: sitecode-*, merge-multiple: true }
      - run: sha256sum Sitecode-* > SHA256SUMS.txt
        working-directory: release
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
