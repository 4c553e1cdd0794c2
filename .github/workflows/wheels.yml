name: Wheels

# The wheels are kept as artifacts of the run. Nothing is published.
on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel]
        # The first wheel serves every later CPython, but for the free-threaded one, which has no stable ABI.
        python: ["3.11", "3.14t"]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist --interpreter python${{ matrix.python }}
          manylinux: "2_28"
          rust-toolchain: "1.95"
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.runner }}-${{ matrix.python }}
          path: dist/*.whl
          if-no-files-found: error
      - name: Try the wheel with the tools that PyPI has for this platform
        run: WHEEL=$(echo "$PWD"/dist/*.whl) scripts/test-install.sh wheel
