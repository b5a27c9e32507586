#!/usr/bin/env bash
# Usage: status.sh EXPECTED COMMAND...
expected=$1
shift
"$@"
actual=$?
if [ "$actual" != "$expected" ]; then
  echo "exit status $actual, expected $expected" >&2
  exit 1
fi
