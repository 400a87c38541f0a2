(* Zones as matrices of bounds on differences, in machine integers. Every operation only derives bounds that follow, so
   a matrix need not be tight or even square: a missing entry says nothing. *)
From Coq Require Import Bool List ZArith Uint63 Sint63.
From Ftx Require Import Spec.Timed.
Import ListNotations.
Local Open Scope sint63_scope.

(* 2c is "below c", 2c + 1 "at most c", and anything from [unbounded] = 2^60 up says nothing. *)
Notation bound := int (only parsing).
Definition unbounded : bound := 1152921504606846976.
Definition lowest : bound := -1152921504606846976.
Definition is_finite (b : bound) : bool := (b <? unbounded) && (lowest <? b).

Definition sum (a b : bound) : bound :=
  if is_finite a && is_finite b then (if is_even a && is_even b then a + b else a + b - 1) else unbounded.

Definition largest_constant : Z := 576460752303423487.
Definition bound_of (is_strict : bool) (c : Z) : bound :=
  if (Z.abs c <? largest_constant)%Z then of_Z (if is_strict then Z.double c else Z.succ_double c) else unbounded.

Notation row := (list bound).
Notation zone := (list row).

Fixpoint entry (r : row) (j : nat) : bound :=
  match r with [] => unbounded | b :: rest => match j with O => b | S j => entry rest j end end.

(* Coordinate [plus] minus coordinate [minus] is within [by_]. Coordinate 0 is the constant 0. *)
Record difference := Difference { plus : nat; minus : nat; by_ : bound }.

Fixpoint tighten (base : bound) (r via : row) : row :=
  match r, via with
  | b :: r, c :: via => let rest := tighten base r via in let d := sum base c in (if d <? b then d else b) :: rest
  | _, _ => r
  end.

(* [None] is the empty zone. *)
Definition constrain (z : zone) (d : difference) : option zone :=
  if entry (nth (plus d) z []) (minus d) <=? by_ d then Some z else
  let via := nth (minus d) z [] in
  if sum (by_ d) (entry via (plus d)) <? 1 then None else
  Some (map (fun r => let base := sum (entry r (plus d)) (by_ d) in
                      if base <? entry r (minus d) then tighten base r via else r) z).

Fixpoint intersect (z : zone) (l : list difference) : option zone :=
  match l with [] => Some z | d :: l => match constrain z d with Some z => intersect z l | None => None end end.

(* A coordinate takes a value; [above] bounds that value and [below] its negation. *)
Record assignment := Assignment { coordinate : nat; above : bound; below : bound }.
Definition assignment_of (x : nat) (n : Z) : assignment := Assignment x (bound_of false n) (bound_of false (- n)).

Definition set_coordinate (z : zone) (a : assignment) : zone :=
  let z := map (fun r => replace r (coordinate a) (sum (entry r 0) (below a))) z in
  replace z (coordinate a) (map (sum (above a)) (nth 0 z [])).

Definition elapse (z : zone) : zone :=
  match z with [] => [] | first :: rest => first :: map (fun r => replace r 0 unbounded) rest end.

Fixpoint row_included (r s : row) {struct s} : bool :=
  match s, r with
  | [], _ => true
  | c :: s, [] => (unbounded <=? c) && row_included [] s
  | c :: s, b :: r => ((b <=? c) || (unbounded <=? c)) && row_included r s
  end.

Fixpoint included (z y : zone) {struct y} : bool :=
  match y with [] => true | s :: y => row_included (hd [] z) s && included (tl z) y end.

Definition origin (size : nat) : zone := repeat (repeat 1 size) size.
