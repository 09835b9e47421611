#!/usr/bin/env bash
# Usage: install.sh BUILD DESTDIR PREFIX FILE...   Copies each FILE, a path within BUILD.
set -euo pipefail

build=$1 destdir=$2 prefix=$3
shift 3
[[ $prefix == \~/* ]] && prefix=$HOME/${prefix#*/}
root=$destdir$prefix

for file; do
    if [[ -L $build/$file ]]; then
        ln -sf -- "$(readlink "$build/$file")" "$root/$file"
    elif [[ -x $build/$file ]]; then
        install -D -m 755 -- "$build/$file" "$root/$file"
    else
        install -D -m 644 -- "$build/$file" "$root/$file"
    fi
done

if [[ -z $destdir && $EUID == 0 && $prefix =~ ^/usr(/local)?/?$ ]]; then
    ldconfig
fi
echo "installed $# files under $root"
