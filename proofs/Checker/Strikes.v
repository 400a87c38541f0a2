(* Struck symbolic runs, each of which must return safely to its twin, or to within a taint of it. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.FreeRuns Checker.Limits Checker.Taints Checker.Branches.
Import ListNotations.
Local Open Scope N_scope.

(* What the runs beside one twin have in common. The twin's cycle 0 has the slot [scope_origin]. *)
Record scope := Scope {
  scope_limits : list limit; scope_timing : timing; scope_origin : N;
  scope_groups : number_map (list int); scope_taints : number_map tabled
}.

Definition in_phase (tm : timing) (t : N) : bool := t mod timing_period tm =? warmup tm mod timing_period tm.
Definition starts_period (k : scope) (time : N) : bool := in_phase (scope_timing k) (scope_origin k + time).

Definition find_taint (k : scope) (number : N) : result tabled :=
  match lookup (scope_taints k) number with Some x => Ok x | None => Fail NoSuchTaint end.

Definition no_nodes (p : program) (_ : unit) : table bool := new_table (node_count p) false.

Section Strikes.
Variables (f : faults) (p : program) (k : scope).

(* The strike came in the twin's cycle [time], and at least [spent] faults have come with it. *)
Definition close_strike (time spent : N) (target : option N) (r : struck) : result unit :=
  let last := exhausted (scope_limits k) spent in
  require last || (elapsed r <=? spacing f) else TooManyCycles;
  match target with
  | None => check_agreement p None r
  | Some number =>
      let* x := find_taint k number in
      require starts_period k (time + elapsed r) else NotAPeriodStart;
      require used (taint_of x) <=? spent else TooFewFaults;
      require last || forallb (fun y => elapsed r + rank_level y <=? spacing f) (ranks (taint_of x)) else FadesTooLate;
      check_agreement p (whole x) r
  end.

(* The cells that a strike may find wrong, and the faults that must have come before it. *)
Definition found_by (base : option N) : result (region * N) :=
  match base with
  | None => Ok (None, 0)
  | Some number => let* x := find_taint k number in Ok (residue x, used (taint_of x))
  end.

Definition check_strike (g : graph) (twin : list frame) (s : strike_run) : result unit :=
  match lookup (scope_groups k) (strike_group s) with
  | None => Fail NoSuchGroup
  | Some group =>
      let* (wrong, before) := found_by (strike_taint s) in
      check_from (fault_model f) p (Some (mark group (no_nodes p tt))) (close_strike (strike_cycle s) (N.succ before))
        wrong g (drop (strike_cycle s) twin) (strike_proof s)
  end.

Definition same_base (a b : option N) : bool :=
  match a, b with None, None => true | Some a, Some b => a =? b | _, _ => false end.

Definition check_cover (strikes : list strike_run) (base : option N) (time : N) : result unit :=
  let struck_now s :=
    if (strike_cycle s =? time) && same_base (strike_taint s) base then lookup_or [] (scope_groups k) (strike_group s)
    else [] in
  let hit := mark (tail_flat_map struck_now strikes) (no_nodes p tt) in
  check_all (fun n => require get hit n else NotStruck n; Ok tt) (sites p).

End Strikes.

(* Checks the cycles from [time] to [stop] - 1. Good evidence has an element of [fuel] for each of them. *)
Fixpoint check_cycles {A} (check : N -> result unit) (fuel : list A) (time stop : N) : result unit :=
  if stop <=? time then Ok tt
  else
    let* _ := within (InCycle time) (check time) in
    match fuel with [] => Fail TwinTooShort | _ :: fuel => check_cycles check fuel (N.succ time) stop end.
