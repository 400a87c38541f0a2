#!/usr/bin/env bash
# Runs once. Types the manual's commands as a reader would, and compares what they print with what the page shows.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

# A stand-in for the top of a built source tree.
top=$PWD
cp -r "$FTX_SOURCE/examples" .
mkdir build
ln -s "$FTX" build/ftx

# transcript PAGE LANGUAGES: the page's code blocks in those languages, with "$ " before each command.
transcript() {
    awk -v wanted="^($2)\$" '
        /^```/ { inside = !inside; language = substr($0, 4); next }
        inside && language ~ wanted { print (language == "console" ? "" : "$ ") $0 }' "$FTX_SOURCE/$1"
}

# as_pattern LINE: "..." alone stands for any lines, and at the end of a line for the rest of it.
as_pattern() {
    sed -E 's/[][\\.*+?(){}|^$]/\\&/g; s/^ *(\\\.){3}$/.*/; s/(\\\.){3}$/[[:print:]]*/' <<<"$1"
}

declare -A synthesised=()

# try COMMAND PATTERN: runs in this shell, so that `cd` and `export` last.
try() {
    local status=0 wanted=0 printed
    case $1 in
    'scripts/demo '* | 'scripts/test '*) return ;; # They install packages and build, and the second runs this test.
    yosys*)                                        # The README and the tutorial share their slow steps.
        [ -z "${synthesised[$1]-}" ] || return 0
        synthesised[$1]=yes
        ;;
    esac
    [[ $2 != 'not masked'* ]] || wanted=1
    eval "$1" >"$top/out" 2>"$top/err" </dev/null || status=$?
    printed=$(cat "$top/err" "$top/out")
    [[ $status -eq $wanted && ${printed:+$printed$'\n'} =~ ^$2$ ]] && return
    cd "$top"
    complain "'$1' ended with $status, and should end with $wanted and print:"$'\n'"$2"
}

follow() {
    local line command='' pattern=''
    while IFS= read -r line; do
        if [[ $line == '$ '* ]]; then
            [ -z "$command" ] || try "$command" "$pattern"
            command=${line#'$ '} pattern=''
        else
            pattern+=$(as_pattern "$line")$'\n'
        fi
    done < <(transcript "$@")
    [ -n "$command" ] || complain "$1 shows no command"
    try "$command" "$pattern"
    cd "$top"
}

follow README.md '.*'
follow docs/tutorial.md '.*'
# The other blocks of these pages name files that stand for the reader's own.
follow docs/checking.md console
follow docs/mechanisms.md console
follow docs/simulation.md console
follow docs/timed.md console

# The test bench that the tutorial lists.
iverilog -I examples/spi -o loopback examples/spi/loopback.v examples/spi/spi_master.v
expect 0 vvp -n loopback
says_first "0 errors"
