#!/usr/bin/env bash
# Runs once: programs that use the shared library alone, through today's header and through that of 0.1.0.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

compile() { # SOURCE HEADERS
    expect 0 cc -std=c11 -Wall -Wextra -Werror "$FTX_SOURCE/$1" -I "$FTX_SOURCE/$2" -L "$FTX_BUILD" -lftx \
        -Wl,-rpath,"$FTX_BUILD" -o program
}

compile examples/library/campaign.c include
echo 'INPUT(x) OUTPUT(q) q = DFF(x)' >delay.bench
expect 0 ./program delay.bench
says_first '3 of 3 faults are dangerous'
says '  stuck1 at q'
says 'output q is lost in cycle 0'
says '  after a glitch at q'
says '  with x = '
expect 1 ./program absent.bench
warns 'absent.bench: '

compile tests/api/abi/client.c tests/api/abi
expect 0 ./program
mv out stored_layout
compile tests/api/abi/client.c include
expect 0 ./program
cmp out stored_layout
