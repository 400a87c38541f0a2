(* Checks that a masking claim of version 2 is well formed. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.WellFormed Checker.Monitor.
Import ListNotations.
Local Open Scope N_scope.

(* [node_at] and [gate_at] in logarithmic time, once they are applied to a circuit. *)
Definition node_table (c : circuit) : number_map node := by_position (nodes c).
Definition node_in (t : number_map node) (n : N) : node := lookup_or (Node (Const false) false) t n.
Definition gate_in (t : number_map node) (n : N) : gate := gate_of (node_in t n).

Definition is_buffer (g : gate) : bool := match g with Buf _ => true | _ => false end.
Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.
Definition is_none {A} (o : option A) : bool := match o with None => true | _ => false end.

Definition all_are (kind : gate -> bool) (c : circuit) (l : list N) : bool :=
  is_empty l || let t := node_table c in forallb (fun n => kind (gate_in t n)) l.

Definition distinct (l : list N) : bool :=
  let places := positions l in forallb (fun '(i, n) => lookup_or 0 places n =? i) (numbered l).

Definition period_of (c : masking2) : N := N.of_nat (period (scheme_of (basis c))).

Definition check_extras (nodes : N) (e : extras) : result unit :=
  require forallb (fun n => n <? nodes) (match assumption e with Some n => n :: alarms e | None => alarms e end)
    else WrongWatched;
  require 1 <=? at_once e else ZeroAtOnce;
  Ok tt.

Definition can_tick (reset_set : number_set) (f : option feed) : bool :=
  match f with Some (FromSource j) => negb (member reset_set j) | Some Free => true | _ => false end.

Definition ticks_ok (c : masking2) : bool :=
  is_empty (ticks (extras_of c)) ||
  let feed_at := feed_map (basis c) in
  let reset_set := set_of (tail_map fst (resets c)) in
  forallb (fun n => can_tick reset_set (lookup feed_at n)) (ticks (extras_of c)).

Definition check_masking2 (c : masking2) : result unit :=
  let m := basis c in
  let* _ := check_masking m in
  let* _ := check_extras (count (nodes (hardened m))) (extras_of c) in
  let reset_inputs := tail_map fst (resets c) in
  let inputs := count (nodes_where is_input (source m)) in
  require forallb (fun j => j <? inputs) reset_inputs && distinct reset_inputs else WrongResets;
  require (power_time c mod period_of c =? 0) && (settle_time c <=? power_time c) else WrongPowerUp;
  require all_are is_cell (hardened m) (unknown c) else WrongUnknown;
  require all_are is_cell (source m) (open_cells c) else WrongOpen;
  require all_are is_buffer (source m) (dont_cares c) else WrongDontCare;
  require ticks_ok c else WrongTick;
  Ok tt.

(* Both circuits start from their written values, in cycle 0. *)
Definition starts_at_once (c : masking2) : bool := is_empty (resets c) && (power_time c =? 0) && is_empty (unknown c).

(* No loss is excused, and faults come one at a time. *)
Definition is_ordinary (e : extras) : bool := is_none (assumption e) && is_empty (alarms e) && (at_once e =? 1).

Definition source_is_known (c : masking2) : bool := is_empty (open_cells c) && is_empty (dont_cares c).
