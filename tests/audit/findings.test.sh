#!/usr/bin/env bash
# ftx audit on a tiny development, installed as a package would be, and spoilt in each way that it must notice.
# Runs once: nearly all of its time goes to Coq.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

mkdir -p sound/Spec usr/bin usr/share/ftx/examples
cp "$FTX" usr/bin/ftx
cp "$FTX_SOURCE/examples/certificates/handshake.tmr.cert" usr/share/ftx/examples/
proofs=usr/share/ftx/proofs
echo 'Definition majority a b c := (a && b || b && c || a && c)%bool.' >sound/Spec/Voter.v
cat >sound/Main.v <<'END'
From Ftx Require Import Spec.Voter.
(* Admitted in a (* nested *) comment is harmless. *)
Theorem outvoted a b : majority a a b = a.
Proof. now destruct a, b. Qed.
END
cat >sound/audit.json <<'END'
{"theorems": [{"name": "Main.outvoted", "meaning": "two copies outvote the third"}],
 "trusted": [{"path": "Spec/Voter.v", "role": "the voter", "fingerprint": ""}],
 "paper": [{"section": "IV", "claim": "voting works", "theorems": ["outvoted"]}]}
END
expect 0 "$FTX" audit --proofs sound --examples usr/share/ftx/examples --record

spoil() {
    rm -rf "$proofs"
    cp -r sound "$proofs"
    sed -i "$2" "$proofs/$1"
}
audit_fails() {
    expect 1 usr/bin/ftx audit --json "${@:2}"
    says "$1"
}

spoil Spec/Voter.v 's/$/\r/'
expect 0 usr/bin/ftx audit
says_first 'audit passed'
says 'forall a b : bool, Voter.majority a a b = a'
says 'assumes: nothing'
says 'valid    handshake.tmr.cert'
grep -qE '^ +1  Spec/Voter.v' out || complain 'the trusted file is not listed with its line count'

spoil Main.v 's/now destruct a, b. Qed./Admitted./'
audit_fails 'Main.v:4: a proof is Admitted'
says 'Main.outvoted assumes Main.outvoted'
expect 1 usr/bin/ftx audit --record
cmp sound/audit.json "$proofs/audit.json"

spoil Main.v '1a Axiom unused : False.'
audit_fails 'Ftx.Main.unused is admitted or an axiom'

spoil Main.v '1a Unset Guard Checking. Fixpoint spin (n : nat) : False := spin n.'
audit_fails 'Ftx.Main.spin'

# The allow-list has machine integers, for the theorems that are marked, and no other axiom of the standard library.
spoil Main.v '1s/^/From Coq Require Import PrimInt63. /; s/Proof\./Proof. pose (size := int)./'
audit_fails 'Main.outvoted assumes PrimInt63.int, which is not allowed'
sed -i 's/"meaning"/"primitives": true, &/' "$proofs/audit.json"
expect 0 usr/bin/ftx audit
sed -i 's/PrimInt63/Classical_Prop/; s/pose (size := int)/destruct (classic (a = b))/; s/\. now destruct/; now destruct/' "$proofs/Main.v"
audit_fails 'Main.outvoted assumes Classical_Prop.classic, which is not allowed'

spoil Main.v 's/: majority/: a = b -> majority/'
audit_fails 'the statement of Main.outvoted has changed'

spoil Spec/Voter.v 's/:= .*/:= if orb b c then a else orb a false./'
audit_fails 'Spec/Voter.v has changed'

spoil Main.v 's/outvoted/renamed/'
audit_fails 'Ftx.Main.outvoted was not found'

spoil Main.v 's/= a\./= b./'
audit_fails 'coqc ended with status 1'

spoil audit.json 's/"outvoted"/"imagined"/'
mkdir -p stale/proofs
audit_fails 'the build is older than' --build stale
says "cites imagined, which is not audited"

spoil audit.json ''
sed -i 's/^k 2/k 1/' usr/share/ftx/examples/handshake.tmr.cert
audit_fails 'the certificate handshake.tmr.cert is invalid'

spoil audit.json '2s/"theorems"/theorems/'
expect 2 usr/bin/ftx audit
warns 'audit.json:2:'
expect 2 "$FTX" audit --proofs nowhere
