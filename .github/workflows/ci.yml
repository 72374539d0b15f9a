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
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: bash .ci/run
        env:
          EEGFM_ALLOW_SKIP: 1 # the real recordings are not in the repository
