#!/usr/bin/env bash
# Alarms, assumptions and several faults at once, from the options to the certificate and back.
source "$FTX_SOURCE/tests/support/expect.sh"

# `certified STATUS OPTION...`: checks checked.v, and has the verdict validated.
design=("$FTX_SOURCE/examples/checked.v" --model seu)
certified() {
    expect "$1" "$FTX" check "${design[@]}" "${@:2}" --cert c.cert
    says "validated:   yes"
}
holds() { expect "$1" "$FTX" verify c.cert "${design[@]}" --expect masked "${@:2}"; }

certified 1 --alarm error
says "none is raised up to cycle 0"
certified 1 --alarm error --within 1 --at-once 3
[ "$(grep -c '^  fault: *cycle 0' out)" -eq 3 ] || complain "the run should have three faults at once"
holds 1 --alarm error --within 1 --at-once 3
# The second fault hides the alarm, which it can do in one cycle only.
certified 1 --alarm error --within 1 -k 1 --max-faults 2
never_says "however late"
certified 0 --alarm wrong --alarm error --at-once 2
says "one induction over all faults"

certified 0 --alarm error --within 1 --at-once 2 --max-faults 4
holds 0 --alarm error --within 1 --at-once 2 --max-faults 4
holds 0 --alarm error --alarm wrong --within 2 --max-faults 1
holds 1 --alarm error --within 1 --at-once 3 --max-faults 4
says "only 2 faults at once"
holds 1 --alarm error --at-once 2 --max-faults 4
says "its alarm may come 1 cycle after a loss"
holds 1 --alarm error=0 --within 1 --max-faults 4
holds 1 --alarm error --within 1 --at-once 2
holds 1 --max-faults 4

# Each data bit is in some word of weight 3.
expect 1 "$FTX" check "${design[@]}" --alarm error --within 1 --at-once 3 --all --cert-rest c.cert
says "data[0], data[1], data[2], data[3]"
says "validated by ftx-verifier"
holds 1 --alarm error --within 1 --at-once 3
says "it leaves out the site"
holds 0 --alarm error --within 1 --at-once 3 --exclude 'data*' --exclude 'check*'

# `y` shows a flip-flop without a copy if both requests come. `a` and `b` are copies, and nothing compares them.
cat >bus.bench <<'END'
INPUT(d)
INPUT(read)
INPUT(write)
OUTPUT(y)
a = DFF(d)
b = DFF(d)
lone = DFF(d)
both = AND(read, write)
shortcut = AND(both, lone)
y = XOR(a, shortcut)
END
design=(bus.bench --model seu)
certified 1 --alarm 'a != b'
says "a flip at lone"
certified 1 --assume '!both'
says "a flip at a"
# A fault cannot break the assumption.
certified 1 --assume '!both & a == b'
certified 0 --alarm 'a != b' --assume '!(read && write)'
holds 0 --alarm 'a!=b' --assume '!(read & write)'
holds 1 --alarm 'a != b'
says "which is not what --assume gives"
holds 1 --alarm 'a != b' --assume '!(read && d)'
holds 1 --alarm 'a != lone' --assume '!(read && write)'
says "which is not what --alarm gives"

# Claims that would hold for want of runs.
expect 2 "$FTX" check "${design[@]}" --assume 'read & !read'
warns "no run can keep this"
expect 2 "$FTX" check "${design[@]}" --assume 'd & !a'
warns "each has broken it by cycle 1"
expect 2 "$FTX" check "${design[@]}" --alarm 'a == b'
warns "every run has raised an alarm"
expect 3 "$FTX" check "${design[@]}" --alarm 'a != b' --alarm both --cert none.cert
says "'both' can be raised without any fault"
[ ! -e none.cert ] || complain "an undecided check has left a certificate"

expect 2 "$FTX" check "${design[@]}" --alarm nothing
warns "matches no output and no inner signal"
expect 2 "$FTX" check "${design[@]}" --alarm y
warns "every output is an alarm"
expect 2 "$FTX" check "${design[@]}" --within 1
expect 2 "$FTX" check "${design[@]}" --at-once 65
expect 2 "$FTX" check "${design[@]}" --cert-rest c.cert

printf '%s\n' 'd read write' '0 1 1' '0 1 1' >inputs.txt
run=(bus.bench inputs.txt --model seu --fault a@1 --fault lone@1)
expect 0 "$FTX" sim "${run[@]}" --at-once 2 --show a
says "| 0 | 1  # fault at a and lone"
expect 2 "$FTX" sim "${run[@]}"
warns "--at-once allows more"
expect 2 "$FTX" sim "${run[@]}" --at-once 3 --fault a@1
warns "strikes this site already"
expect 2 "$FTX" sim "${run[@]}" --at-once 2 --max-faults 1

# `y` has no protection, and shows only in the cycle before the assumption is bound to break.
cat >last.bench <<'END'
INPUT(d)
INPUT(last)
OUTPUT(y)
OUTPUT(err)
OUTPUT(err_or_done)
q = DFF(d)
done = DFF(last)
y = AND(q, last)
a = DFF(d)
b = DFF(d)
err = XOR(a, b)
err_or_done = OR(err, done)
END
design=(last.bench --model seu --within 1)
for alarm in err err_or_done; do
    expect 1 "$FTX" campaign "${design[@]}" --alarm $alarm --observe y --assume '!done' --only q --strict
done
sed -i '/OUTPUT(err)/d' last.bench
expect 3 "$FTX" check "${design[@]}" --alarm err_or_done --assume '!done' --exclude 'done'
says "can be raised without any fault"

# The pins of an alarm's gate are no alarms.
printf '%s\n' 'INPUT(d)' 'OUTPUT(busy)' 'busy = DFF(d)' 'a = DFF(d)' 'b = DFF(d)' 'x = XOR(a, b)' 'err = AND(x, busy)' >pins.bench
expect 1 "$FTX" campaign pins.bench --alarm 'err*' --branches --model stuck1 --only busy --strict
