#!/usr/bin/env bash
# Usage: match-help.sh RENDERED_MAN_PAGE
# Checks that the man page and the completion have each command's options.
set -euo pipefail
options() {
  grep -oE -e "$1" | tr -d ' [' | grep -vE '^--(help|version)' | sort
}

for command in $(symflat --help | awk '/^COMMANDS/ { on = 1; next } !NF { on = 0 } on { print $1 }'); do
  expected=$(symflat "$command" --help | options '^ +-[-a-z]+')
  diff <(echo "$expected") <(bash "$(dirname "$0")/complete.sh" "$command" - | options '[[ ]-[-a-z]+')
  diff <(echo "$expected") <(
    awk -v title="   symflat $command" '/^ ? ? ?[^ ]/ { on = $0 == title } on' "$1" |
      options '^ {7}-[-a-z]+')
  echo "$command: $(wc -l <<<"$expected") options"
done
