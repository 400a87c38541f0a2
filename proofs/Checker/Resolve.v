(* Replaces a claim's source by one in which gates decide the don't-cares. Each run of that circuit, read at the images
   of the source's nodes, is a run of the source. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.Evidence2 Checker.WellFormed
  Checker.WellFormed2.
Import ListNotations.
Local Open Scope N_scope.

(* [copy] is [g] on the images of its operands. *)
Definition is_copy (image : N -> N) (g copy : gate) : bool :=
  match g, copy with
  | Const a, Const b => Bool.eqb a b
  | Input, Input => true
  | Cell a next, Cell b next' => Bool.eqb a b && (image next =? next')
  | Buf a, Buf a' | Not a, Not a' => image a =? a'
  | And a b, And a' b' | Or a b, Or a' b' => (image a =? a') && (image b =? b')
  | _, _ => false
  end.

Fixpoint are_images (image : N -> N) (l copies : list N) : bool :=
  match l, copies with
  | [], [] => true
  | n :: l, copy :: copies => if image n =? copy then are_images image l copies else false
  | _, _ => false
  end.

Definition with_source (c : masking2) (new : circuit) (open : list N) : masking2 :=
  let m := basis c in
  Masking2
    (Masking (masking_faults m) (scheme_of m) (strike_inputs m) new (hardened m) (excluded m) (feeds m) (delivers m))
    (resets c) (reset_again c) (power_time c) (settle_time c) (unknown c) open [] (extras_of c).

Definition resolve (c : masking2) (r : resolution) : result masking2 :=
  let old := source (basis c) in
  let new := resolved_source r in
  let image_table := by_position (image_nodes r) in
  let image := lookup_or 0 image_table in
  let new_nodes := node_table new in
  let new_size := count (nodes new) in
  let new_open := tail_map image (open_cells c) in
  let (was_open, is_open) := (set_of (open_cells c), set_of new_open) in
  let free := set_of (dont_cares c) in
  let fits n g :=
    member free n ||
    is_copy image g (gate_in new_nodes (image n)) && implb (member is_open (image n)) (member was_open n)
  in
  require count (image_nodes r) =? count (nodes old) else ResolvedDiffers;
  let* _ := check_all (fun '(n, x) => require (image n <? new_size) && fits n (gate_of x) else WrongImage n; Ok tt)
              (numbered (nodes old)) in
  require are_images image (nodes_where is_input old) (nodes_where is_input new) else ResolvedDiffers;
  require are_images image (nodes_where is_cell old) (nodes_where is_cell new) else ResolvedDiffers;
  require are_images image (outputs old) (outputs new) else ResolvedDiffers;
  Ok (with_source c new new_open).
