(* A taint is a set of cells that faults may have made wrong. Some stay so, and others fade as their clocks tick. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Evidence Checker.Program Checker.Limits.
Import ListNotations.
Local Open Scope N_scope.

(* The cells that may differ from the twin's. [None] has no cell, and costs no pass over them. *)
Definition region := option (int -> bool).
Definition inside (wrong : region) (n : int) : bool := match wrong with Some test => test n | None => false end.

Inductive fate := Untainted | Lasting | Fading (tick level : N).

Definition listed_fates (x : taint) : list (int * fate) :=
  tail_app (tail_map (fun n => (n, Lasting)) (lasting x))
    (tail_flat_map (fun r => tail_map (fun n => (n, Fading (rank_tick r) (rank_level r))) (rank_cells r)) (ranks x)).

(* A taint, ready to be asked about a cell. *)
Record tabled := Tabled { taint_of : taint; fates : table fate }.

Definition tabulate (p : program) (x : taint) : tabled :=
  Tabled x (fold_left (fun t '(n, y) => put t n y) (listed_fates x) (new_table (node_count p) Untainted)).

(* What is left of the taint once the input [tick] has been 1 in [level] cycles. At level 0, all of it. *)
Definition faded (x : tabled) (tick level : N) : region :=
  Some (fun n => match get (fates x) n with
                 | Untainted => false
                 | Lasting => true
                 | Fading own needed => negb ((own =? tick) && (needed <=? level) && (0 <? level))
                 end).

Definition whole (x : tabled) : region := faded x 0 0.

Definition residue (x : tabled) : region :=
  Some (fun n => match get (fates x) n with Lasting => true | _ => false end).

Definition is_brief (x : taint) : bool := if brief x then true else false.
Definition lag (x : taint) : N := match brief x with Some cycles => cycles | None => 0 end.

(* Where a run without faults must end. *)
Definition remains (x : tabled) (tick level : N) : region := if is_brief (taint_of x) then None else faded x tick level.

Definition has_rank (x : taint) (tick level : N) : bool :=
  existsb (fun r => (rank_tick r =? tick) && (rank_level r =? level)) (ranks x).

Definition check_rank (limits : list limit) (x : taint) (r : rank) : result unit :=
  let level := rank_level r in
  require is_tick limits (rank_tick r) else NotATick (rank_tick r);
  require (level =? 1) || (1 <? level) && has_rank x (rank_tick r) (N.pred level) else WrongRank level;
  Ok tt.

(* A taint is known only at the start of a period, which is of no use if something can happen in between. *)
Definition check_taint (limits : list limit) (period : N) (x : taint) : result unit :=
  let at_rest := match ranks x with [] => exhausted limits (used x) | _ => false end in
  within (AtLine (taint_line x))
    (require is_brief x || ((period =? 1) || at_rest) else PeriodNotOne;
     check_all (check_rank limits x) (ranks x)).
