#!/usr/bin/env bash
# Checks both ways to install qcolor: `cargo install --git` of the last commit, and the release
# archive. Each binary must run the main job outside the checkout. Costs two optimized builds.
#
# Usage: deploy/check-release.sh [install] [archive]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

check_main_job() {
    local binary=$1 folder report
    folder=$(mktemp -d -p "$scratch")
    report=$(cd "$folder" && "$binary" run 2x18+11x20 --dir job --json | tr -d ' \n')
    # Kokkala and Östergård found five classes.
    if [[ $report != *'"complete":true,"classes":5,'* ]]; then
        echo "error: $binary reported $report" >&2
        exit 1
    fi
    "$binary" export --dir "$folder/job" | "$binary" verify -
}

if (($# == 0)); then set -- install archive; fi
for way; do
    case $way in
    install)
        (cd "$scratch" && cargo install --locked --git "file://$checkout" --root installed)
        check_main_job "$scratch/installed/bin/qcolor"
        ;;
    archive)
        archive=$("$checkout/deploy/release.sh")
        tar --extract --file "$archive" -C "$scratch"
        check_main_job "$scratch/$(basename "$archive" .tar.gz)/qcolor"
        ;;
    *)
        echo "error: choose 'install' or 'archive', not '$way'" >&2
        exit 2
        ;;
    esac
    echo "$way: passed"
done
