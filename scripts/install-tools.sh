#!/usr/bin/env bash
# Installs those of the named programs that are missing, saying what it does.
# `python-tools` stands for scripts/requirements.txt, which goes into .tools/venv; `cbindgen` goes into .tools too.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
  echo "error: $*" >&2
  exit 2
}

as_root() {
  echo "+ $*" >&2
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "this needs root and there is no sudo; run the command above as root, then try again"
  fi
}

package_of() {
  case "$1:$2" in
    brew:iverilog) echo icarus-verilog ;;
    brew:tclsh) echo tcl-tk ;;
    dnf:shellcheck) echo ShellCheck ;;
    apt-get:python3) echo python3-venv ;;
    pacman:python3) echo python ;;
    *:tclsh) echo tcl ;;
    apt-get:sbatch) echo slurm-client ;;
    *:munged) echo munge ;;
    *) echo "$2" ;;
  esac
}

install() {
  local manager program packages=()
  for manager in apt-get dnf pacman brew none; do
    if command -v "$manager" >/dev/null; then break; fi
  done
  for program in "$@"; do packages+=("$(package_of "$manager" "$program")"); done
  echo "Installing what is missing: $*" >&2
  case "$manager" in
    apt-get)
      as_root apt-get update -qq
      as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
      ;;
    dnf) as_root dnf install -y "${packages[@]}" ;;
    pacman) as_root pacman -S --needed --noconfirm "${packages[@]}" ;;
    brew) brew install "${packages[@]}" ;;
    *) fail "found none of apt-get, dnf, pacman and brew; install $* yourself, then try again" ;;
  esac
}

install_python_tools() {
  local venv=.tools/venv
  if cmp -s scripts/requirements.txt "$venv/requirements.txt"; then return; fi
  python3 -c 'import ensurepip' 2>/dev/null || install python3
  echo "Installing scripts/requirements.txt into $venv" >&2
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r scripts/requirements.txt
  cp scripts/requirements.txt "$venv/"
}

# One version, since each lays a header out in its own way.
install_cbindgen() {
  local version=0.29.4
  if [ "$(.tools/cbindgen/bin/cbindgen --version 2>/dev/null)" = "cbindgen $version" ]; then return; fi
  echo "Installing cbindgen $version into .tools/cbindgen" >&2
  # Debian has it ready, which saves a minute or two of compiling.
  if apt-cache show cbindgen-web 2>/dev/null | grep -q "^Version: $version"; then
    local bin=$PWD/.tools/cbindgen/bin
    mkdir -p "$bin"
    if (cd "$bin" && apt-get download -qq cbindgen-web 2>/dev/null); then
      dpkg-deb --fsys-tarfile "$bin"/*.deb | tar -xC "$bin" --strip-components=3 ./usr/bin/cbindgen
      rm "$bin"/*.deb
      if [ "$("$bin/cbindgen" --version)" = "cbindgen $version" ]; then return; fi
    fi
  fi
  cargo install --quiet --force --locked --debug --config profile.dev.debug=false --root .tools/cbindgen "cbindgen@$version"
}

missing=()
for tool in "$@"; do
  case $tool in
    python-tools | cbindgen) ;;
    *) command -v "$tool" >/dev/null || missing+=("$tool") ;;
  esac
done
if [ "${#missing[@]}" -gt 0 ]; then install "${missing[@]}"; fi
for tool in "$@"; do
  case $tool in
    python-tools) install_python_tools ;;
    cbindgen) install_cbindgen ;;
    *) command -v "$tool" >/dev/null || fail "$tool is still not on the PATH after installing it" ;;
  esac
done
