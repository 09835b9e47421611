#!/usr/bin/env bash
# Installs what is missing: Debian packages with apt, and Python tools into the venv given as $1.
set -euo pipefail

venv=$1
lists=$(dirname "$0")/setup

install_packages() {
    local package missing=() as_root=()
    while read -r package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done < <(sed -e 's/ *#.*//' -e '/^$/d' "$lists/packages.txt")
    [ "${#missing[@]}" -gt 0 ] || return 0

    echo "setup: installing ${missing[*]}"
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >/dev/null
}

install_python_tools() {
    cmp -s "$lists/requirements.txt" "$venv/requirements.txt" && return 0

    echo "setup: installing Python tools into $venv"
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet -r "$lists/requirements.txt"
    cp "$lists/requirements.txt" "$venv/requirements.txt"
}

if command -v apt-get >/dev/null; then
    install_packages
else
    echo "setup: no apt here; install the equivalents of $lists/packages.txt yourself" >&2
fi
install_python_tools
echo "setup: ready"
