#!/usr/bin/env bash
# Builds a wheel and an archive into dist/, with their checksums, and prints their paths.
#
# Usage: deploy/release.sh [x86_64] [aarch64]    by default both
#
# The binary is linked statically, so it runs whatever glibc a cluster has. This needs Linux, cargo,
# a C compiler with the static C library (libc6-dev, or glibc-static), binutils and python3-venv.
# For aarch64 on x86-64 it calls deploy/cross, which needs Debian 12.
set -euo pipefail
cd "$(dirname "$0")/.."

if (($# == 0)); then set -- x86_64 aarch64; fi
for architecture; do
    if [[ $architecture != "$(uname -m)" && $architecture-$(uname -m) != aarch64-x86_64 ]]; then
        echo "error: cannot build for '$architecture' here: give $(uname -m)" >&2
        exit 2
    fi
done

packaging=$PWD/target/packaging
python3 -m venv "$packaging"
"$packaging/bin/pip" install --quiet --disable-pip-version-check 'maturin>=1.9,<2' wheel >&2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p dist

# The binary holds other people's code, whose licenses must go with it.
collect_licenses() {
    local target=$1 folder=$2 crate file
    cargo tree --locked --package qcolor --target "$target" --edges normal,no-proc-macro \
        --prefix none --format '{p}' |
        awk '{ print $1 "-" substr($2, 2) }' | sort -u | while read -r crate; do
        for file in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate"/{LICEN[CS]E,COPYING,NOTICE}*; do
            if [[ -f $file ]]; then install -D -m 644 "$file" "$folder/$crate/${file##*/}"; fi
        done
    done
    cat >"$folder/glibc" <<'TEXT'
The binary includes the GNU C Library, under the GNU Lesser General Public License 2.1 or later:
https://www.gnu.org/software/libc/. To link it with another version of that library, run
deploy/release.sh in a checkout of qcolor.
TEXT
}

release() {
    local target=$1-unknown-linux-gnu stage=$scratch/$1 cross=() emulator=()
    if [[ $1 != "$(uname -m)" ]]; then cross=(deploy/cross) emulator=(deploy/cross qemu-aarch64); fi
    # With --target the flag spares build scripts and procedural macros, which cannot be static.
    RUSTFLAGS="-C target-feature=+crt-static" "${cross[@]}" "$packaging/bin/maturin" build \
        --release --target "$target" --compatibility manylinux2014 --out "$stage/built" >&2
    "$packaging/bin/wheel" unpack --dest "$stage/wheel" "$stage"/built/*.whl >&2
    local wheel=("$stage"/wheel/*)
    local name=${wheel[0]##*/} shell file
    local binary=${wheel[0]}/$name.data/scripts/qcolor root=$stage/$name-$target
    readelf --program-headers --dynamic --version-info "$binary" >"$stage/headers"
    if grep -E 'NEEDED|INTERP|GLIBC_' "$stage/headers" >&2; then
        echo "error: the binary for $target is not static" >&2
        exit 1
    fi

    mkdir -p "$root"/{completions,licenses} "$stage/out"
    cp "$binary" "$root"
    "${emulator[@]}" "$binary" man >"$root/qcolor.1"
    for shell in bash fish zsh; do
        "${emulator[@]}" "$binary" completions "$shell" >"$root/completions/qcolor.$shell"
    done
    git ls-files -z README.md CITATION.cff 'LICENSE-*' docs deploy examples |
        xargs -0 cp --parents --target-directory "$root"
    collect_licenses "$target" "$root/licenses"
    tar --create --gzip --owner=0 --group=0 --sort=name --file "$stage/out/$name-$target.tar.gz" \
        -C "$stage" "$name-$target"
    cp -r "$root/licenses" "${wheel[0]}/$name.dist-info"
    "$packaging/bin/wheel" pack --dest-dir "$stage/out" "${wheel[0]}" >&2

    for file in "$stage"/out/*; do
        cp "$file" dist
        (cd dist && sha256sum "${file##*/}" >"${file##*/}.sha256")
        echo "$PWD/dist/${file##*/}"
    done
}

for architecture; do release "$architecture"; done
