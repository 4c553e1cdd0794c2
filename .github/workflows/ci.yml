name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    # Debian 12 has the oldest tools that are supported; test-cores installs the others.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup component add clippy rustfmt
      - run: make test
      - run: make test-slow
      - run: make test-cores
      - run: make test-python
      - run: make test-bindings
      - run: make lint
      - run: make demo
