#!/usr/bin/env bash
# Stands in for symflat verify: gives the verdict in $VERDICT on any two files.
side() {
  printf '{"calls": [], "failure": "", "results": [{"name": "result", "value": "%s"}]}' "$1"
}
cat <<EOF
{"verdict": "$VERDICT", "functions": [{"verdict": "$VERDICT", "assumptions": [],
 "counterexample": {"inputs": [], "original": $(side 1), "other": $(side 2)}}]}
EOF
