(* One symbolic cycle in which any sites may be struck, as far as the claim allows. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Table Checker.Sheet Checker.Result Checker.Program Checker.Graph
  Checker.Symbolic Checker.Limits Checker.Counters Checker.Tally.
Import ListNotations.

Definition strike_if (m : model) (g : graph) (hit v : int) : result (graph * int) :=
  match m with
  | ModelSet =>
      let* (g, x) := make_and g (low v) (neg hit) in
      let* (g, y) := make_or g (high v) hit in
      Ok (g, pack x y)
  | ModelFlip | ModelSeu =>
      let* x := exact_literal v in
      let* (g, kept) := make_and g x (neg hit) in
      let* (g, flipped) := make_and g (neg x) hit in
      let* (g, y) := make_or g kept flipped in
      Ok (g, exactly y)
  end.

(* [idle] says that a fault is allowed and has not yet struck. *)
Definition maybe_strike (m : model) (g : graph) (idle v : int) : result (graph * (int * int)) :=
  let* (g, chosen) := fresh g in
  let* (g, hit) := make_and g idle chosen in
  let* (g, idle) := make_and g idle (neg chosen) in
  let* (g, v) := strike_if m g hit v in
  Ok (g, (idle, v)).

(* Notes whether each site is struck, the latest first, beside the site's key. *)
Definition freely_strike (m : model) (g : graph) (notes : list N * list (N * tally)) (v : int) :=
  let (keys, noted) := notes in
  let* (g, hit) := fresh g in
  let* (g, v) := strike_if m g hit v in
  Ok (g, (tl keys, (hd 0%N keys, [hit]) :: noted, v)).

(* The value of [bad], and the literals of the next state. *)
Definition outcome := (int * list int)%type.

Definition struck_cycle {notes} (p : program) hit (start : cycle) (s : notes) : result (graph * (outcome * notes)) :=
  let* (c, s) := advance (Some (targets_of p (sites p))) hit (node_count p) start s in
  let* (g, next) := latch_cells p c in
  Ok (g, (entry (node_values c) (bad_node p), next, s)).

(** * Both kinds of cycle also give the number of their faults, in unary *)

Definition one_fault (m : model) (p : program) (start : cycle) (allowed : int) : result (graph * (outcome * tally)) :=
  let* (g, (after, idle)) := struck_cycle p (maybe_strike m) start allowed in
  let* (g, struck) := make_and g allowed (neg idle) in
  Ok (g, (after, [struck])).

(* Adds to [legal] that more than [j] faults need the literal [x]. *)
Definition also_needs (total : tally) (so_far : graph * int) (j : N) (x : int) : result (graph * int) :=
  let (g, legal) := so_far in let* (g, met) := make_or g x (neg (digit total j)) in make_and g legal met.

Definition legality (at_once : N) (counters : list (limit * list int)) (g : graph) (allowed : int) (total : tally) :=
  let* so_far := also_needs total (g, neg (digit total at_once)) 0 allowed in
  fold_checked (fun so_far '(x, bits) =>
    match x with
    | AtMost _ => fold_checked (fun so_far j => also_needs total so_far j (digit bits j)) (tl (below at_once)) so_far
    | Ticking _ => Ok so_far
    end) counters so_far.

Definition several_faults (m : model) (p : program) (at_once : N) (keys : list N) (counters : list (limit * list int))
  (start : cycle) (allowed : int) : result (graph * (outcome * tally)) :=
  let* (g, (after, (_, noted))) := struck_cycle p (freely_strike m) start (keys, []) in
  let* (g, total) := add_by_keys at_once 22 g (rev' noted) in
  let* (g, legal) := legality at_once counters g allowed total in
  Ok (add_lemma g [legal], (after, map (digit total) (below at_once))).
