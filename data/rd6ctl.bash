# shellcheck shell=bash
# Completion for rd6ctl, rd6-setup and rd6-sim. Commands and options come from each program's own
# help, so they cannot fall behind it.

_rd6_help() {
    LANGUAGE=en "$@" --help 2>/dev/null
}

# The words that may follow "$2" in the list of commands of program $1; all first words if $2 is "".
_rd6_commands() {
    _rd6_help "$1" | sed -n '/^Commands:/,/^$/p' | sed -n "s/^  ${2:+$2 }\([a-z][a-z-]*\).*/\1/p" | sort -u
}

_rd6() {
    local program=$1 current=$2 previous=$3 choices='' word command=()

    if [[ ${program##*/} == rd6ctl ]]; then
        for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
            [[ $word =~ ^[a-z]+$ ]] && _rd6_commands "$program" "${command[*]}" | grep -qx "$word" &&
                command+=("$word")
        done
        choices=$(_rd6_commands "$program" "${command[*]}")
    fi

    case $previous in
    --port) choices=$(compgen -G '/dev/tty[UAS][SC0-9]*'; compgen -G '/dev/serial/by-id/*') ;;
    --baud) choices='9600 19200 115200' ;;
    --model | --protocol | --parity | --stop-bits)
        choices=$(_rd6_help "$program" | sed -n "s/^  $previous \([^ ]*\).*/\1/p" | tr '|' ' ')
        ;;
    --interface) choices='pb mb cb pl ec' ;;
    --page) choices='serial operative parameters program scope monitor firmware' ;;
    --log | --machine | --csv | --link) choices='' ;;
    *)
        if [[ $current == -* ]]; then
            choices=$({ _rd6_help "$program"; _rd6_help "$program" "${command[@]}"; } |
                grep -o -- '--[a-z][a-z-]*' | sort -u)
        elif [[ ${command[0]-} == [gs]et ]]; then
            choices=$(LANGUAGE=en "$program" --demo --json get 2>/dev/null | grep -o '[a-z][a-z-]*')
            if [[ ${command[0]} == set ]]; then
                choices=$(grep -vxE 'offset|preset' <<<"$choices" | sed 's/$/=/')
                compopt -o nospace 2>/dev/null
            fi
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _rd6 rd6ctl rd6-setup rd6-sim
