name: Package

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest system, since the package needs the C library that it was built with.
          - { system: ubuntu-22.04, flags: --test }
          - { system: macos-15 }
          - { system: windows-2025 }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
        shell: bash
      - run: scripts/package ${{ matrix.flags }}
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: sheaf-${{ matrix.system }}
          if-no-files-found: error
          path: |
            target/release/bundle/*/*.deb
            target/release/bundle/*/*.rpm
            target/release/bundle/*/*.dmg
            target/release/bundle/*/*.exe
