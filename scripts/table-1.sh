#!/usr/bin/env bash
# Table 1 of Bouw and Kampf, "Syndrome Decoding for Hermite Codes with a Sugiyama-type Algorithm":
# the division decoder with the quick test (d*), at half the distance of codes over GF(16).
#
# Usage: scripts/table-1.sh [TRIALS [FOLDER]]
# Results are kept in FOLDER, from which an interrupted run resumes. AGCODES names the command.
set -euo pipefail
trials=${1:-10000000}
folder=${2:-target/table-1-$trials}
read -ra agcodes <<< "${AGCODES:-cargo run --quiet --release --}"
mkdir -p "$folder"

# Nb counts the words that needed a second basis polynomial, and Eb those of them that went wrong.
# Ef counts the other words that went wrong.
printf '%3s %3s %6s %6s %6s\n' m t Ef Nb Eb
for m in 27 33 37 43 47; do
    t=$(((64 - m - 1) / 2))
    "${agcodes[@]}" simulate "hermitian:q=4,m=$m" --decoder division:test=quick --errors "$t" \
        --trials "$trials" --output "$folder/m$m.jsonl" |
        awk -v m="$m" -v t="$t" '
            $2 == t { wrong = $3 - $4 }
            $2 == "second-basis" { nb = $4; eb = $5 }
            END { if (NR) printf "%3d %3d %6d %6d %6d\n", m, t, wrong - eb, nb, eb }'
done
