#!/usr/bin/env bash
# Runs the Rust and the Python tests. `scripts/test.sh python ARGUMENTS` runs pytest alone.
# It needs Python 3.11 or later, as python3 or $PYTHON, and keeps its packages under target/.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}
environment=$target/python-tests
python=$environment/bin/python

if ! cmp -s pyproject.toml "$environment/pyproject.toml"; then
    "${PYTHON:-python3}" -m venv "$environment"
    "$python" -m pip install --quiet 'pip>=25.1'
    "$python" -m pip install --quiet --no-compile --group test
    cp pyproject.toml "$environment"
fi

# With one set of features for the tests and the module, every crate is compiled once.
export PYO3_PYTHON=$python PYO3_BUILD_EXTENSION_MODULE=1
everything=(--workspace --features agcodes-python/extension)
cargo build "${everything[@]}" --lib --tests
if [ "${1:-}" = python ]; then shift; else cargo test "${everything[@]}"; fi

package=$("$python" -c 'import sysconfig; print(sysconfig.get_path("platlib"))')/agcodes
library=$target/debug/libagcodes_native.so
[ -e "$library" ] || library=${library%.so}.dylib
rm -rf "$package"
cp -R python/agcodes "$package"
cp "$library" "$package/_native.abi3.so"
"$python" -m pytest --quiet "$@"
