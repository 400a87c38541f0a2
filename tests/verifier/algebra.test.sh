#!/usr/bin/env bash
# Equations and the lemmas drawn from them, and the ways in which each can be forged.
# Runs once: it uses the verifier only.
# shellcheck source=tests/verifier/edits.sh
. "$FTX_SOURCE/tests/verifier/edits.sh"

accepts algebra ''
refuses algebra 's/^o 8 9/a 8 9/' 'invalid'

# New vertices
refuses algebra '/^and /d' 'no literal 20'
refuses algebra 's/^and 2 18/and 2 20/' 'no literal 20'

# By cases
refuses algebra 's/+2 6/+3 6/' 'line 33: line 34: the polynomial is not 0 in some case'
refuses algebra 's/^cases 2 4/cases 2/' 'do not determine literal 10'
refuses algebra 's/^cases 2 4/cases 2 4 22/' 'no literal 22'
refuses algebra 's/^cases 10 16 : 3/cases 10 16 :/' 'not 0 in some case'
refuses algebra 's/^cases 10 16 : 3/cases 10 16 : 11/' 'not 0 in some case'

# As a sum
accepts algebra 's/^plus 1 -1/plus 1 +3/'
refuses algebra '/^plus 1 /d' 'not congruent'
refuses algebra 's/^modulo +2/modulo +4/' 'not congruent'
refuses algebra 's/^plus 4 +a 2/plus 4 +a/' 'not congruent'
refuses algebra 's/^plus 4 +a/plus 4 +1000000000000000a/' 'not congruent'
refuses algebra 's/^plus 0/plus 2/' 'no equation 2'
for modulus in +1 +0 -2; do refuses algebra "s/^modulo +2/modulo $modulus/" 'may reach the modulus'; done
refuses algebra 's/^\(modulo.*\) -1$/\1 +1/' 'may reach the modulus'
refuses algebra 's/^\(modulo.*\) -1$/\1 -3/' 'may reach the modulus'

# Lemmas
refuses algebra 's/^hence 2 11 17/hence 2 11 16/' 'holds where the clause is false'
refuses algebra 's/^hence 2 11 17/hence 2 11/' 'do not determine literal 16'
refuses algebra 's/^hence 2/hence 5/' 'no equation 5'

# Syntax
refuses algebra '/^done/d' 'line 45: expected'
refuses algebra 's/^plus 0 +1/plus 0 1/' 'expected a coefficient'
refuses algebra 's/^plus 0 +1/plus 0 +/' 'expected a hexadecimal digit'
refuses algebra 's/^plus 0 +1/plus 0 +1g/' 'expected a hexadecimal digit'
