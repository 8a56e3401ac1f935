# What the scripts of this folder share. Each sources it, and so starts at the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

step() {
  printf '\n== %s (at %ds)\n' "$*" "$SECONDS"
  "$@"
}

# Installs those of these Debian packages that are missing.
install_packages() {
  local missing=() sudo=() package
  for package in "$@"; do
    dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Makes an environment of Python's in a folder. PYTHON chooses the interpreter.
make_environment() {
  local python=${PYTHON:-python3}
  "$python" -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
  "$python" -m venv "$1"
}
