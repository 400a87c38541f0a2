#!/usr/bin/env bash
# Runs once. The manual's links lead to files and headings that exist, and so do the source paths that it names.
set -euo pipefail
shopt -s extglob
cd "$FTX_SOURCE"
status=0

broken() {
    echo "$page: $1"
    status=1
}

prose() { awk '/^```/ { inside = !inside; next } !inside' "$1"; }
anchors() { prose "$1" | sed -nE 's/^#+ //p' | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-'; }

tree=$(find . \( -name .git -o -name build -o -name 'build-*' \) -type d -prune -o -type d -printf '%p/\n' -o -print)

# A path may be given from any folder on. A `*`, or a word in capitals such as FOLDER, stands for any name.
in_tree() { grep -qE "/$(sed -E 's/\./\\./g; s/\*|\b[A-Z]{4,}\b/[^\/]*/g' <<<"$1")/?\$" <<<"$tree"; }

is_source_path() {
    case $1 in
    @(build|bin|lib|share)/*) false ;; # What the build and the installation make.
    *.@(c|h|cpp|ml|sh) | */ | [A-Z]+([a-z])*.v) true ;;
    */*) [ -d "${1%%/*}" ] ;;
    *) false ;;
    esac
}

for page in README.md docs/*.md; do
    while read -r link; do
        file=${link%%#*}
        target=${file:+$(dirname "$page")/$file}
        if [ ! -e "${target:=$page}" ]; then
            broken "the link $link leads to no file"
        elif [[ $link == *'#'* ]] && ! grep -qxF -- "${link#*#}" <<<"$(anchors "$target")"; then
            broken "the link $link leads to no heading"
        fi
    done < <(prose "$page" | sed -E 's/\x60[^\x60]*\x60//g' | grep -oP '\]\(\K(?!https?:)[^)]+')

    while read -r path; do
        ! is_source_path "$path" || in_tree "$path" || broken "there is no $path"
    done < <(prose "$page" | grep -oP '\x60[^\x60]*\x60' | tr -d '\140' | grep -oP '^[\w*][\w.*/-]*(?= |$)' | sort -u)

    [ "$page" = README.md ] || grep -qF "($page" README.md || broken "the README does not list this page"
done
exit "$status"
