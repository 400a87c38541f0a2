(* Small claims of version 2, which show that [masked2] can hold and can fail, and that its new parts matter. *)
From Coq Require Import List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Evidence2 Checker.Monitor Checker.Check2
  Checker.Soundness.
Import ListNotations.
Local Open Scope N_scope.

(* A cell that keeps its bit, beside a reset that does not reach it. *)
Definition keeper : circuit := Circuit (spare [Input; Cell false 1]) [1].

(* Three copies, which latch the given nodes. Node 8 is their majority. *)
Definition copies (a b c : N) : circuit :=
  Circuit (spare [Input] ++ map (fun next => Node (Cell false next) true) [a; b; c] ++ spare (maj_gates 4 1 2 3))
    [1; 2; 3].

Definition keeps (hardened : circuit) (open : list N) : masking2 :=
  Masking2 (Masking (Faults ModelSeu 1 0) Tmr false keeper hardened [] [FromSource 0] [ThreePorts 0 1 2])
    [(0, true)] true 1 0 [1; 2; 3] open [] no_extras.

Definition accepted c v e (H : check2 c v e = Ok tt) : decides v (masked2 c) := proj2 (check2_sound c v e H).

(* The copies power up with any bits and then agree on their majority, with which the source may have started. *)
Example voted_copies_mask : masked2 (keeps (copies 8 8 8) [1]).
Proof.
  pose (state := fun '(wait, bits) => ListedState 0%uint63 wait (map (N.eqb 1) bits)).
  pose (states := [(2, [1; 1; 0; 0; 0; 0]);
    (1, [0; 1; 0; 0; 0; 0]); (1, [0; 1; 0; 0; 0; 1]); (1, [0; 1; 0; 0; 1; 0]); (1, [0; 1; 0; 1; 0; 0]);
    (1, [0; 1; 1; 0; 1; 1]); (1, [0; 1; 1; 1; 0; 1]); (1, [0; 1; 1; 1; 1; 0]); (1, [0; 1; 1; 1; 1; 1]);
    (0, [0; 0; 0; 0; 0; 0]); (0, [0; 0; 1; 1; 1; 1])]).
  apply (accepted _ Masked (ByWitnesses None [Follow 1 2 4 6] (ForSafety [] [] (ByStates (map state states))))).
  vm_compute. reflexivity.
Qed.

(* A source that starts at 0 is not delivered by copies that power up at 1. *)
Example unknown_cells_matter : ~ masked2 (keeps (copies 8 8 8) []).
Proof.
  apply (accepted _ NotMasked (ByRun [true; true; true] [RunCycle [true] [] [] []; RunCycle [false] [] [] []])).
  vm_compute. reflexivity.
Qed.

(* Without the vote the copies may differ for good, and one upset turns their majority. The source may start with
   either bit, but not with one that depends on the fault. *)
Example source_is_chosen_before_faults : ~ masked2 (keeps (copies 1 2 3) [1]).
Proof.
  apply (accepted _ NotMasked
    (ByRun [true; false; false] [RunCycle [true] [] [] []; RunCycle [false] [] [2] []])).
  vm_compute. reflexivity.
Qed.
