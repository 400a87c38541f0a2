#!/usr/bin/env bash
# Runs once: the two papers' case studies, and bugs seeded in them.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/examples/channels/channels.* "$FTX_SOURCE"/examples/mac/mac.* .

seed() { # FILE FROM TO: the file with one change, as "seeded" with the same extension
    local whole
    whole=$(<"$1")
    [[ $whole == *"$2"* ]] || complain "$1 lacks '$2'"
    printf '%s\n' "${whole/"$2"/"$3"}" >"seeded.${1##*.}"
}

for width in 4 8 16 32; do
    expect 0 "$FTX" assert channels.v channels.ftp --param WIDTH=$width
    says_first 'proved: 28 assertions'
    [ ! -s err ] || complain "there are warnings"
done

seed channels.v 'below01 == below02 ? value2' 'below01 != below02 ? value2'
expect 1 "$FTX" assert seeded.v channels.ftp --only commands_the_median
says 'false     commands_the_median'

# Only equal samples show this one.
seed channels.v '&& !claimed ' ''
expect 1 "$FTX" assert seeded.v channels.ftp --param WIDTH=16 --only 'elects*' --only 'commands*' --all
says 'false     elects_a_master'
says 'proved    commands_the_median'

# Only a fault shows this one.
seed channels.v 'said != checked' 'said[SAID-1:3] != checked[SAID-1:3]'
expect 1 "$FTX" assert seeded.v channels.ftp --param WIDTH=4 --only ends_in_step --only 'fails_safe(c=0*' --count
says 'proved    ends_in_step'
says 'position = 0'
says 'coverage 75.0000%'

seed channels.v 'master  <= 0;' ''
expect 1 "$FTX" assert seeded.v channels.ftp --param WIDTH=4 --only starts_up
says 'fails     starts_up(first=0)'
says 'master at the start is'

expect 0 "$FTX" assert mac.v mac.ftp --param WIDTH=6 --cert mac.cert
says_first 'proved: 10 assertions'
says 'covers 10 of 10'
expect 0 "$FTX" verify mac.cert
says 'dead(k=1,l=0)'

expect 0 "$FTX" assert mac.v mac.ftp --param WIDTH=10 --engine sweep
says 'by a sweep of all 2^20 assignments; no certificate'

seed mac.ftp "swapping ? 2'b01 : 2'b10" "2'b10"
expect 1 "$FTX" assert mac.v seeded.ftp
says_first 'refuted: 10 assertions, 4 false, 6 proved'

seed mac.ftp 'only(1 - k, l)' 'only(k, l)'
expect 1 "$FTX" assert mac.v seeded.ftp --param WIDTH=6
says 'false     dead(k=0,l=0)'

expect 3 "$FTX" assert mac.v mac.ftp --param WIDTH=24 --engine sweep
says_first 'undecided: 10 assertions, 10 undecided'
says 'at most 40 bits'
