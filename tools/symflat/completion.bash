# shellcheck shell=bash
# Bash completion for symflat. The commands and options come from its --help.

# Usage: _symflat_reply COMPGEN_ARGUMENT...
_symflat_reply() {
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@")
}

_symflat() {
  local program=${1/#\~\//$HOME/} current=$2 previous=$3
  local commands command='' word help values
  COMPREPLY=()

  commands=$("$program" --help 2>/dev/null |
    sed -n '/^COMMANDS/,/^$/s/^  \([a-z]*\) .*/\1/p')
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    # What follows is for the compiler; Bash offers files.
    [[ $word == -- ]] && return
    if [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]]; then
      command=$word
    fi
  done
  help=$("$program" "${command:-flatten}" --help 2>/dev/null)

  # Bash splits --option=value into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=''
  if [[ $previous =~ ^--?[a-z-]+$ && $help =~ \ \ ${previous}[=\ ]\<([^>]*)\> ]]; then
    case ${BASH_REMATCH[1]} in
      *DIR) _symflat_reply -d -- "$current" && compopt -o filenames 2>/dev/null ;;
      FILE | OUT | PAGE) return ;;
      *)
        values=$(sed -n "/^  $previous=/,/^  -/s/^    =\([^ ]*\).*/\1/p" <<<"$help")
        _symflat_reply -W "$values" -- "$current"
        ;;
    esac
    compopt +o default 2>/dev/null
  elif [[ $current == -* ]]; then
    values=$(sed -n '/^Options:/,$s/^  \(-[a-z-]*=\?\).*/\1/p' <<<"$help")
    _symflat_reply -W "$values --help --version" -- "$current"
    [[ ${COMPREPLY[*]} == *= ]] && compopt -o nospace 2>/dev/null
  elif [[ -z $command ]]; then
    _symflat_reply -W "$commands" -- "$current"
    _symflat_reply -f -- "$current"
    compopt -o filenames 2>/dev/null
  fi
  return 0
}

complete -o default -F _symflat symflat
