#!/usr/bin/env bash
# Checks what can be checked of Windows checkouts, macOS and ARM on Debian 12 for x86-64.
#
# Usage: deploy/check-portability.sh [checkout] [macos] [arm-warnings] [arm-jobs] [arm-tests]
#
#   checkout      a clone with the settings of Git for Windows has the same files as any other
#   macos         the whole workspace type-checks for Apple silicon, with no warning
#   arm-warnings  the same for aarch64 Linux
#   arm-jobs      the released aarch64 binary, emulated, agrees and works with that for x86-64
#   arm-tests     the tests of `common` and `engine` pass on aarch64, emulated
#
# By default it runs all. deploy/cross fetches the tools.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; rm -rf "$scratch"' EXIT

readonly ARM=aarch64-unknown-linux-gnu JOB=2x18+11x20

fail() {
    echo "error: $*" >&2
    exit 1
}

check_checkout() {
    git clone --quiet . "$scratch/plain"
    git clone --quiet --config core.autocrlf=true --config core.symlinks=false . "$scratch/windows"
    diff --recursive --brief --exclude=.git "$scratch/plain" "$scratch/windows"
}

# Cargo builds the standard library, since Debian has none for macOS. The setting for `ring` skips
# its C code, which would need Apple's SDK.
check_macos() {
    local links
    links=$(cargo pkgid ring | sed 's/.*@/ring_core_/; s/\./_/g')_
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-D warnings" deploy/cross cargo check --locked -Zbuild-std=std \
        --target aarch64-apple-darwin --workspace --all-targets \
        --config "target.aarch64-apple-darwin.$links.rustc-cfg=[]"
}

on_x86() { "$scratch/x86_64/qcolor" "$@"; }
on_arm() { deploy/cross qemu-aarch64 "$scratch/aarch64/qcolor" "$@"; }

# Whether a Python expression holds of `status`, the JSON for a job directory.
status_is() {
    on_x86 status "$1" --json 2>/dev/null |
        python3 -c "import json, sys; status = json.load(sys.stdin); sys.exit(not ($2))" 2>/dev/null
}

# An export has the names, the canonical forms and the generators of the classes.
check_classes() {
    on_arm export --dir "$1" --format json | cmp - "$scratch/classes.json"
}

check_arm_jobs() {
    local architecture archive tenths
    for architecture in x86_64 aarch64; do
        archive=$(deploy/release.sh "$architecture" | grep 'tar.gz$')
        mkdir "$scratch/$architecture"
        tar --extract --file "$archive" --strip-components=1 -C "$scratch/$architecture"
    done
    on_x86 run "$JOB" --dir "$scratch/on-x86" >/dev/null
    on_x86 export --dir "$scratch/on-x86" --format json >"$scratch/classes.json"
    status_is "$scratch/on-x86" 'status["classes"] == 5' || fail "the job has not 5 classes"
    on_arm run "$JOB" --dir "$scratch/on-arm" >/dev/null
    check_classes "$scratch/on-arm"

    local resumed=$scratch/resumed
    for ((tenths = 1; tenths < 100; tenths++)); do
        timeout --signal=INT "${tenths}e-1" "$scratch/x86_64/qcolor" run "$JOB" --dir "$resumed" \
            --threads 1 >/dev/null || true
        if status_is "$resumed" 'status["progress"] > 0.2'; then break; fi
    done
    status_is "$resumed" 'status["progress"] > 0.2 and not status["complete"]' ||
        fail "the job was not interrupted halfway: try again"
    on_arm run "$JOB" --dir "$resumed" >/dev/null
    check_classes "$resumed"

    # Each unit is done on both hosts. The faster joins second, or it would not wait for the other.
    local audited=$scratch/audited
    "$scratch/x86_64/qcolor" coordinator "$JOB" --dir "$audited" --listen 127.0.0.1 --audit 100% \
        >/dev/null &
    started=($!)
    until status_is "$audited" 'status["coordinator_running"]'; do kill -0 "${started[@]}"; done
    SLURMD_NODENAME=arm deploy/cross qemu-aarch64 "$scratch/aarch64/qcolor" worker --dir "$audited" &
    started+=($!)
    until status_is "$audited" 'status["workers"]'; do kill -0 "${started[1]}"; done
    SLURMD_NODENAME=x86 timeout 1h "$scratch/x86_64/qcolor" worker --dir "$audited"
    wait "${started[@]}"
    started=()
    on_x86 status "$audited" | grep Audits
    status_is "$audited" 'status["complete"] and status["audits"]["confirmed"]
        and not status["audits"]["repeated"] and not status["dismissed"]' || fail "the audits failed"
    check_classes "$audited"
}

if (($# == 0)); then set -- checkout macos arm-warnings arm-jobs arm-tests; fi
for check; do
    case $check in
    checkout) check_checkout ;;
    macos) check_macos ;;
    arm-warnings)
        RUSTFLAGS="-D warnings" deploy/cross cargo check --locked --target "$ARM" --workspace --all-targets
        ;;
    arm-jobs) check_arm_jobs ;;
    arm-tests)
        deploy/cross cargo test --locked --target "$ARM" --package qcolor-common --package qcolor-engine
        ;;
    *) fail "choose from checkout, macos, arm-warnings, arm-jobs and arm-tests, not '$check'" ;;
    esac
    echo "$check: passed"
done
