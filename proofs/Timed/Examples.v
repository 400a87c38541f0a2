(* Goals of both kinds can hold and can fail, so the specification is not vacuous. A task starts busy, may end once its
   clock is above 5, and must end before the clock reaches a deadline. *)
From Coq Require Import List ZArith QArith Uint63.
From Ftx Require Import Spec.Timed Timed.Zone Timed.Evidence Timed.ClosureProof Timed.ReplayProof.
Import ListNotations.
Local Open Scope Z_scope.

Definition busy : expression := Var 0.
Definition ended : expression := Binary Equal busy (Num 0).

Definition task (deadline : Z) : model :=
  {| variables := [{| low := 0; high := 1; kept := true |}];
     invariants := [(busy, {| strict := true; limit := deadline; terms := [(1, O)] |})];
     urgent := Num 0;
     start := Assign 0 (Num 1);
     next := Choice [Seq []; Seq [Test {| strict := true; limit := -5; terms := [(-1, O)] |}; Assign 0 (Num 0)]] |}.

(* One node, in which the clock of progress equals the task's. *)
Definition stays_busy (first later : list int) : closed_set :=
  let equal := [[1; 1; 1]; [unbounded; 1; 1]; [unbounded; 1; 1]]%uint63 in
  let only := {| node_line := 0; node_zone := equal; rank := 0; avoids := 0; hints := later |} in
  {| period := 5; coordinates := 3; initial_line := 0; initial_targets := [0%uint63]; initial_hints := first;
     states := [{| state_line := 0; state_values := [1]; targets := [0; 0]%uint63; nodes := [only] |}] |}.

Definition after (d : Q) (move : N) : listed_step := {| step_line := 0; step_delay := d; step_move := move |}.
Definition ends_then (more : list listed_step) : lasso :=
  {| run_line := 0; stem := [after 0 0; after (11 # 2) 1]; loop := more |}.

Example strict_bounds_count : holds (task 5) (Never ended).
Proof. apply (check_holds_sound _ _ (stays_busy [1] [1; 0])%uint63). now vm_compute. Qed.

Example time_is_dense : fails (task 6) (Never ended).
Proof. apply (check_fails_sound _ _ (ends_then [])). now vm_compute. Qed.

Example time_must_diverge : holds (task 5) (Finitely busy []).
Proof. apply (check_holds_sound _ _ (stays_busy [1; 0] [1; 0; 0; 0])%uint63). now vm_compute. Qed.

Example time_can_diverge : fails (task 6) (Finitely ended []).
Proof. apply (check_fails_sound _ _ (ends_then [after 1 0])). now vm_compute. Qed.
