name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  debian:
    name: Lint, types and tests, by .ci/run
    runs-on: ubuntu-latest
    container:
      image: python:3.11-bookworm
      options: --init --shm-size 1g
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      # The real data files are not in the repository. Without CI set, their tests skip.
      - run: env -u CI .ci/run

  other-systems:
    name: ${{ matrix.system }}, Python ${{ matrix.python }}, ${{ matrix.libraries }} libraries
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, python: "3.11", libraries: lowest }
          - { system: ubuntu-latest, python: "3.14", libraries: newest }
          - { system: windows-latest, python: "3.13", libraries: newest }
          - { system: macos-latest, python: "3.13", libraries: newest }
          - { system: macos-15-intel, python: "3.12", libraries: newest }
    env:
      UV_PYTHON: ${{ matrix.python }}
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - if: runner.os == 'Linux'
        run: sudo apt-get update -qq && sudo apt-get install -qq redis-server
      - if: matrix.libraries == 'newest'
        run: uv sync
      - if: matrix.libraries == 'lowest'
        run: .ci/lowest .venv
      - run: uv run --no-sync playwright install chromium
      - run: env -u CI uv run --no-sync pytest

  wheels:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - run: uv run python .ci/wheels.py
