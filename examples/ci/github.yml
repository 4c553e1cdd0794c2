# Copy this to .github/workflows/, and set two variables of the repository: PCM_RTL_GIT, where you got pcm-rtl,
# and PCM_RTL_REV, the commit that generated the core.
name: Polar core

on: [push, pull_request]

permissions:
  contents: read

env:
  CORE: ip/pcm
  PCM_RTL_GIT: ${{ vars.PCM_RTL_GIT }}
  PCM_RTL_REV: ${{ vars.PCM_RTL_REV }}
  PCM_RTL_CACHE: .pcm-rtl/models

jobs:
  core:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: sudo apt-get update && sudo apt-get install -y verilator
      - name: Keep the program and the compiled models between runs
        uses: actions/cache@v5
        with:
          path: .pcm-rtl
          key: pcm-rtl-${{ env.PCM_RTL_REV }}-${{ hashFiles(format('{0}/**', env.CORE)) }}
          restore-keys: pcm-rtl-${{ env.PCM_RTL_REV }}-
      - name: Install pcm-rtl
        run: |
          if [ ! -x .pcm-rtl/bin/pcm-rtl ]; then
            rustup update stable
            cargo install --locked --root .pcm-rtl --git "$PCM_RTL_GIT" --rev "$PCM_RTL_REV" pcm-rtl
          fi
      - name: The folder is what its pcm.toml gives
        run: .pcm-rtl/bin/pcm-rtl gen --check --out "$CORE"
      - name: The Verilog matches the model
        if: ${{ !cancelled() }}
        run: .pcm-rtl/bin/pcm-rtl cosim --rtl "$CORE" --regress --junit cosim.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: cosim
          path: |
            cosim.xml
            *_failure.vcd
            *_failure.gtkw
