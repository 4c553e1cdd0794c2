name: Long checks

on:
  workflow_dispatch:
  schedule:
    - cron: "17 2 * * 0"

permissions:
  contents: read

jobs:
  test-all:
    # Between them these take every check once, and each ends well within a runner's six hours.
    strategy:
      fail-fast: false
      matrix:
        only: ["::(mutation|locate)", "^long::", "^(?!long::|.*::(mutation|locate))"]
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm
    timeout-minutes: 330
    steps:
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory '*'
      - run: make test-all ONLY='${{ matrix.only }}'
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: logs-${{ strategy.job-index }}
          path: target/test-all/*.log
