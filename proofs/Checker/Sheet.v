(* The values of a cycle's nodes, or a hash index. Here a sheet is a function. Once extracted it is a flat array
   that is written in place (verifier/sheets.ml), so a sheet that has been written to must not be used again: the
   verifier would stop. *)
From Coq Require Import Uint63.
Local Open Scope uint63_scope.

Inductive sheet := SheetOf (entries : int -> int).

(* Only the entries below [size] may be used. *)
Definition new_sheet (size : int) : sheet := SheetOf (fun _ => 0).

(* A new sheet in the memory of [t], which may have been written to. *)
Definition cleared (t : sheet) : sheet := SheetOf (fun _ => 0).

Definition entry (t : sheet) (i : int) : int := let (entries) := t in entries i.

Definition with_entry (t : sheet) (i x : int) : sheet := SheetOf (fun j => if i =? j then x else entry t j).

(* Takes the entries below [stop] from [model]. *)
Definition with_prefix (t model : sheet) (stop : int) : sheet :=
  SheetOf (fun j => if j <? stop then entry model j else entry t j).

(* A copy, which outlasts any writing to [t]. *)
Definition prefix_of (t : sheet) (stop : int) : sheet := with_prefix (new_sheet stop) t stop.

(* The size of a hash index for a problem with so many nodes. *)
Definition index_size (nodes : int) : int := 1 << (63 - head0 (nodes + 4096)).

Lemma entry_with_entry t i x j : entry (with_entry t i x) j = if i =? j then x else entry t j.
Proof. reflexivity. Qed.

Lemma entry_with_prefix t model stop j :
  entry (with_prefix t model stop) j = if j <? stop then entry model j else entry t j.
Proof. reflexivity. Qed.

Arguments entry : simpl never.
Arguments with_entry : simpl never.
Arguments with_prefix : simpl never.
