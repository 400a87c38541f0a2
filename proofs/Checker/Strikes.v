(* Struck symbolic runs, each of which must return safely to its twin, or to within a taint of it. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.Symbolic Checker.FreeRuns Checker.Limits Checker.Taints Checker.Sinks Checker.Branches.
Import ListNotations.
Local Open Scope N_scope.

(* What the runs beside one twin have in common. The twin's cycle 0 has the slot [scope_origin]. *)
Record scope := Scope {
  scope_at_once : N; scope_limits : list limit; scope_timing : timing; scope_origin : N;
  scope_groups : number_map (list int); scope_taints : number_map tabled; scope_sinks : number_map sink
}.

Definition in_phase (tm : timing) (t : N) : bool := t mod timing_period tm =? warmup tm mod timing_period tm.
Definition starts_period (k : scope) (time : N) : bool := in_phase (scope_timing k) (scope_origin k + time).

Definition find_taint (k : scope) (number : N) : result tabled :=
  match lookup (scope_taints k) number with Some x => Ok x | None => Fail NoSuchTaint end.

Definition sink_at (k : scope) (place : ending) : result (option sink) :=
  match place with
  | Sunk number => match lookup (scope_sinks k) number with None => Fail NoSuchSink | found => Ok found end
  | _ => Ok None
  end.

Definition groups_of (s : strike_run) : list N := strike_group s :: strike_others s.

Definition no_nodes (p : program) (_ : unit) : table bool := new_table (node_count p) false.

Section Strikes.
Variables (f : faults) (p : program) (k : scope).

(* The strike came in the twin's cycle [time], and at least [spent] faults have come with it. *)
Definition close_strike (time spent : N) (target : ending) (r : struck) : result unit :=
  let last := exhausted (scope_limits k) spent in
  require last || (elapsed r <=? spacing f) else TooManyCycles;
  match target with
  | AsOwed | Sunk _ => let* sunk := sink_at k target in check_outcome p sunk None r
  | WithinTaint number =>
      let* x := find_taint k number in
      require starts_period k (time + (elapsed r + lag (taint_of x))) else NotAPeriodStart;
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

Definition members (group : N) : list int := lookup_or [] (scope_groups k) group.

(* A strike stands for at least as many faults as it names groups. *)
Definition check_strike (g : graph) (twin : list frame) (s : strike_run) : result unit :=
  require forallb (fun group => if lookup (scope_groups k) group then true else false) (groups_of s) else NoSuchGroup;
  let* (wrong, before) := found_by (strike_taint s) in
  check_from (fault_model f) p (Some (targets_of p (tail_flat_map members (groups_of s))))
    (close_strike (strike_cycle s) (before + count (groups_of s))) wrong g (drop (strike_cycle s) twin)
    (strike_proof s tt).

Definition same_base (a b : option N) : bool :=
  match a, b with None, None => true | Some a, Some b => a =? b | _, _ => false end.

Definition names (group : N) (s : strike_run) : bool := existsb (N.eqb group) (groups_of s).

(* [strikes] name the [size] groups that are [chosen]. Each set that adds some of [groups] to those, and that may be
   struck at once after [before] faults, has a strike of its own. *)
Fixpoint check_sets (before : N) (groups chosen : list N) (size : N) (strikes : list strike_run) : result unit :=
  match groups with
  | [] => Ok tt
  | group :: rest =>
      if (scope_at_once k <=? size) || exhausted (scope_limits k) (before + size) then Ok tt
      else
        let naming := tail_filter (names group) strikes in
        require existsb (fun s => count (groups_of s) <=? N.succ size) naming else NotStruckTogether (group :: chosen);
        let* _ := check_sets before rest (group :: chosen) (N.succ size) naming in
        check_sets before rest chosen size strikes
  end.

(* The groups that are struck alone cover the sites, and are struck together as far as the claim allows. *)
Definition check_cover (strikes : list strike_run) (base : option N) (before time : N) : result unit :=
  let here := tail_filter (fun s => (strike_cycle s =? time) && same_base (strike_taint s) base) strikes in
  let alone := tail_flat_map (fun s => match strike_others s with [] => [strike_group s] | _ => [] end) here in
  let hit := mark (tail_flat_map members alone) (no_nodes p tt) in
  let* _ := check_all (fun n => require get hit n else NotStruck n; Ok tt) (sites p) in
  if scope_at_once k <=? 1 then Ok tt else check_sets before (nodup N.eq_dec alone) [] 0 here.

End Strikes.

(* Checks the cycles from [time] to [stop] - 1. Good evidence has an element of [fuel] for each of them. *)
Fixpoint check_cycles {A} (check : N -> result unit) (fuel : list A) (time stop : N) : result unit :=
  if stop <=? time then Ok tt
  else
    let* _ := within (InCycle time) (check time) in
    match fuel with [] => Fail TwinTooShort | _ :: fuel => check_cycles check fuel (N.succ time) stop end.
