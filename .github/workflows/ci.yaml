name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # Not yet run. A failure here blocks nothing until these have passed once.
  commands-and-api:
    name: Commands and API on ${{ matrix.os }} (not yet run)
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    continue-on-error: true
    timeout-minutes: 30
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --require-hashes --no-deps -r requirements.lock
      - run: python -m pip install --no-deps --no-build-isolation --editable .
      # test_faults.py sends POSIX signals.
      - run: python -m pytest tests/api tests/cli tests/model --ignore=tests/cli/test_faults.py
