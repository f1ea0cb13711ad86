#!/usr/bin/env bash
# Table IV of Nielsen and Beelen, "Sub-quadratic Decoding of One-point Hermitian Codes":
# the success rates of Guruswami-Sudan and Power decoding around the radius tau.
#
# Usage: scripts/table-iv.sh [TRIALS [FOLDER]]
# Results are kept in FOLDER, from which an interrupted run resumes. AGCODES names the command.
set -euo pipefail
trials=${1:-100000}
folder=${2:-target/table-iv-$trials}
read -ra agcodes <<< "${AGCODES:-cargo run --quiet --release --}"
mkdir -p "$folder"

row() {
    local code=$1 decoder=$2 tau=$3
    "${agcodes[@]}" simulate "$code" --decoder "$decoder" --errors "$((tau - 2))..$((tau + 1))" \
        --trials "$trials" --output "$folder/${code//[:=,]/}-${decoder//[:=,]/}.jsonl" |
        awk -v code="$code" -v decoder="$decoder" -v tau="$tau" '
            $1 == decoder && $2 ~ /^[0-9]+$/ { rates = rates sprintf(" %9.3f%%", 100 * $4 / $3) }
            END { if (rates) printf "%-19s %-11s %3d%s\n", code, decoder, tau, rates }'
}

printf '%-19s %-11s %3s %10s %10s %10s %10s\n' code decoder tau tau-2 tau-1 tau tau+1
row hermitian:q=4,m=15 gs:s=1,l=1 24
row hermitian:q=4,m=15 power:l=1 24
row hermitian:q=4,m=15 gs:s=1,l=2 27
row hermitian:q=4,m=15 power:l=2 27
row hermitian:q=4,m=15 gs:s=2,l=4 29
row hermitian:q=5,m=20 gs:s=1,l=2 63
row hermitian:q=5,m=20 power:l=2 62
row hermitian:q=5,m=20 gs:s=1,l=3 64
row hermitian:q=5,m=20 power:l=3 63
