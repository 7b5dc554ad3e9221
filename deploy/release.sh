#!/usr/bin/env bash
# Builds dist/qcolor-VERSION-TARGET.tar.gz and its checksum, and prints the archive's path.
#
# The binary is linked statically, so it runs whatever glibc a cluster has. This needs Linux, cargo,
# a C compiler with the static C library (libc6-dev, or glibc-static), and binutils.
set -euo pipefail
cd "$(dirname "$0")/.."

target=$(rustc -vV | sed -n 's/^host: //p')
# With --target the flag spares build scripts and procedural macros, which cannot be static.
RUSTFLAGS="-C target-feature=+crt-static" \
    cargo build --release --locked --package qcolor --bin qcolor --target "$target"
binary=${CARGO_TARGET_DIR:-target}/$target/release/qcolor
headers=$(objdump --private-headers "$binary")
if grep -E 'NEEDED|INTERP|GLIBC_' <<<"$headers" >&2; then
    echo "error: $binary is not static" >&2
    exit 1
fi

name=$("$binary" --version | tr ' ' -)-$target
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/$name
mkdir -p "$root"/{completions,licenses} dist
strip -o "$root/qcolor" "$binary"
"$binary" man >"$root/qcolor.1"
for shell in bash fish zsh; do
    "$binary" completions "$shell" >"$root/completions/qcolor.$shell"
done
git ls-files -z README.md CITATION.cff 'LICENSE-*' docs deploy examples |
    xargs -0 cp --parents --target-directory "$root"

# The binary holds other people's code, whose licenses must go with it.
cargo tree --locked --package qcolor --edges normal,no-proc-macro --prefix none --format '{p}' |
    awk '{ print $1 "-" substr($2, 2) }' | sort -u | while read -r crate; do
    for file in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate"/{LICEN[CS]E,COPYING,NOTICE}*; do
        if [[ -f $file ]]; then install -D -m 644 "$file" "$root/licenses/$crate/${file##*/}"; fi
    done
done
cat >"$root/licenses/glibc" <<'TEXT'
The binary includes the GNU C Library, under the GNU Lesser General Public License 2.1 or later:
https://www.gnu.org/software/libc/. To link it with another version of that library, run
deploy/release.sh in a checkout of qcolor.
TEXT

tar --create --gzip --owner=0 --group=0 --sort=name --file "dist/$name.tar.gz" -C "$stage" "$name"
(cd dist && sha256sum "$name.tar.gz" >"$name.tar.gz.sha256")
echo "$PWD/dist/$name.tar.gz"
