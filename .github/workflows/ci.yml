name: CI
on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12 # for its PyTorch, and for the old libstdc++ on which TorchSharp needs help to load
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl git libicu72
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # .ci/compatibility builds the last release from its commit
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE" # the container's user does not own the checkout
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: bash .ci/run
        env:
          EEGFM_ALLOW_SKIP: 1 # the real recordings are not in the repository

  # The main job and the tests that depend on the system, where the whole of .ci/run does not run.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - if: runner.os == 'macOS'
        run: brew install libomp
      - run: dotnet publish src/EegFoundation.Cli -c Release -o artifacts/tool
      - run: bash eng/try-tool artifacts/tool/eegfm
      - run: dotnet test tests/EegFoundation.Tests -c Release --filter "Tests.Runtime|Tests.Encoders"

  rocky:
    runs-on: ubuntu-latest
    container: rockylinux:9
    timeout-minutes: 30
    steps:
      - run: dnf install -y findutils git gzip libicu tar
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet publish src/EegFoundation.Cli -c Release -o artifacts/tool
      - run: bash eng/try-tool artifacts/tool/eegfm

  entry-points:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: sudo apt-get update && sudo apt-get install -y llvm
      - run: bash eng/check-entry-points
