# shellcheck shell=bash disable=SC2207 # no word has a space, and zsh has no mapfile
# Completes heaplab's commands and options from its own help. Anything else is a file.
if [ -n "${ZSH_VERSION:-}" ]; then
    autoload -Uz compinit bashcompinit && compinit && bashcompinit
fi

_heaplab() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} words=
    if [ "$COMP_CWORD" = 1 ] || [ "$command" = help ]; then
        words="help $("${COMP_WORDS[0]}" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        words="--help $("${COMP_WORDS[0]}" help "$command" 2>/dev/null | sed -n 's/^  \(--*[a-z][a-z-]*\).*/\1/p')"
    fi
    COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _heaplab heaplab
