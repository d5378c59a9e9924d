#!/usr/bin/env bash
# Fuzzes each parser in turn, or those named: run.sh [SECONDS [TARGET...]]
set -euo pipefail
cd "$(dirname "$0")"

seconds=${1:-120}
targets=${*:2}
for target in ${targets:-$(cargo fuzz list --fuzz-dir .)}; do
    seeds=(../../fixtures/formats ../../fixtures/malformed)
    if [ "$target" = solution ]; then
        seeds=(../emitter/tests/samples)
    elif [ "$target" = point ]; then
        seeds=(../emitter/tests/samples ../../fixtures/points)
    fi
    mkdir -p "corpus/$target"
    # The parsers have no unsafe code, and a sanitizer would need nightly. Overflow checks stay on.
    cargo fuzz run --fuzz-dir . --sanitizer none "$target" "corpus/$target" "${seeds[@]}" -- \
        -max_total_time="$seconds" -max_len=4096 -timeout=10 -rss_limit_mb=1024 -dict=words.dict
done
