#!/usr/bin/env bash
# Checks the ways to install qcolor on this machine. Each must run the main job outside the checkout.
#
# Usage: deploy/check-release.sh [archive] [wheel] [slurm] [pip] [install]    by default all
#
#   archive  the archive of deploy/release.sh
#   wheel    its wheel, in a new environment without Rust on the path, with the module's tests
#   slurm    that wheel's `qcolor slurm submit`, on deploy/local-slurm
#   pip      `pip install` of the last commit by its git URL, with the module's tests
#   install  `cargo install --git` of the last commit
#
# The first three share one optimized build, and the others cost one each.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
# SLURM's daemons must be able to reach their folder.
chmod 755 "$scratch"
cd "$scratch"
unset QCOLOR_BINARY PYTHONPATH

clean_up() {
    if [[ -d $scratch/slurm ]]; then "$checkout/deploy/local-slurm" down "$scratch/slurm"; fi
    rm -rf "$scratch"
}
trap clean_up EXIT

# Reads a report in JSON. Kokkala and Östergård found five classes.
check_report() {
    python3 -c 'import json, sys
report = json.load(sys.stdin)
assert report["complete"] and report["classes"] == 5, report'
}

# Nothing is on the path but the folder of the binary.
check_main_job() {
    local folder=$1 job
    job=$(mktemp -d -p "$scratch")
    PATH=$folder qcolor run 2x18+11x20 --dir "$job" --json | check_report
    PATH=$folder qcolor export --dir "$job" | PATH=$folder qcolor verify -
}

# The tests run with an empty path, as the module must find the binary that came with it.
check_module() {
    local environment=$1
    check_main_job "$environment/bin"
    "$environment/bin/pip" install --quiet --disable-pip-version-check pytest numpy
    PATH=/nonexistent "$environment/bin/python" -m pytest --quiet -p no:cacheprovider \
        "$checkout/python/tests"
}

# Prints the path of the released file with this ending.
released() {
    if [[ ! -s released ]]; then "$checkout/deploy/release.sh" "$(uname -m)" >released; fi
    grep "$1\$" released
}

install_wheel() {
    local wheel
    wheel=$(released .whl)
    python3 -m venv wheel
    PATH=$scratch/wheel/bin pip install --quiet --disable-pip-version-check --no-index "$wheel"
}

check_slurm() {
    local settings coordinator
    settings=$("$checkout/deploy/local-slurm" up "$scratch/slurm")
    eval "$settings"
    timeout 900 wheel/bin/qcolor coordinator 2x18+11x20 --dir on-slurm --listen 127.0.0.1 &
    coordinator=$!
    until wheel/bin/qcolor status on-slurm &>/dev/null; do
        kill -0 "$coordinator"
        sleep 1
    done
    wheel/bin/qcolor slurm submit --dir on-slurm --workers 2
    wait "$coordinator"
    wheel/bin/qcolor report on-slurm --json | check_report
}

if (($# == 0)); then set -- archive wheel slurm pip install; fi
for way; do
    case $way in
    archive)
        archive=$(released .tar.gz)
        tar --extract --file "$archive"
        check_main_job "$scratch/$(basename "$archive" .tar.gz)"
        ;;
    wheel)
        install_wheel
        check_module "$scratch/wheel"
        ;;
    slurm)
        install_wheel
        check_slurm
        ;;
    pip)
        python3 -m venv pip
        pip/bin/pip install --quiet --disable-pip-version-check "git+file://$checkout"
        check_module "$scratch/pip"
        ;;
    install)
        cargo install --locked --git "file://$checkout" --root installed
        check_main_job "$scratch/installed/bin"
        ;;
    *)
        echo "error: choose from archive, wheel, slurm, pip and install, not '$way'" >&2
        exit 2
        ;;
    esac
    echo "$way: passed"
done
