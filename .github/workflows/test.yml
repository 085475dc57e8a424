name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, run: .ci/run }
          - { system: macos-15, run: scripts/test }
          - { system: windows-2025, run: scripts/test }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
        shell: bash
      - run: ${{ matrix.run }}
        shell: bash
