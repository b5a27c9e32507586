#!/usr/bin/env bash
# Usage: complete.sh WORD...
# Prints what the completion offers for the last word of "symflat WORD...".
# shellcheck source=tools/symflat/completion.bash
source "$(dirname "$0")/../../../../tools/symflat/completion.bash"
COMP_WORDS=(symflat "$@")
COMP_CWORD=$#
_symflat symflat "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
echo "[${COMPREPLY[*]}]"
