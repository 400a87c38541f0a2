(* Total maps keyed by machine integers. TableProof.v shows that they behave as functions. *)
From Coq Require Import Bool List NArith ZArith Uint63 PArray.
Import ListNotations.
Local Open Scope uint63_scope.

Definition num (i : int) : N := Z.to_N (to_Z i).
Definition int_of (n : N) : int := of_Z (Z.of_N n).

(** * Digital search trees, for maps that are small or short-lived *)

Inductive tree (A : Type) := Tip | Branch (key : int) (x : A) (even odd : tree A).
Arguments Tip {A}.
Arguments Branch {A}.

Fixpoint find_along {A} (t : tree A) (key path : int) : option A :=
  match t with
  | Tip => None
  | Branch here x even odd =>
      if here =? key then Some x else find_along (if path land 1 =? 0 then even else odd) key (path >> 1)
  end.

Fixpoint add_along {A} (t : tree A) (key path : int) (x : A) : tree A :=
  match t with
  | Tip => Branch key x Tip Tip
  | Branch here y even odd =>
      if here =? key then Branch key x even odd
      else if path land 1 =? 0 then Branch here y (add_along even key (path >> 1) x) odd
      else Branch here y even (add_along odd key (path >> 1) x)
  end.

Definition tree_find {A} (t : tree A) (key : int) : option A := find_along t key key.
Definition tree_add {A} (t : tree A) (key : int) (x : A) : tree A := add_along t key key x.

(** * Tables: one array for the expected keys, and pages for any others, since an array's length is limited *)

Record table (A : Type) := Table { near_size : int; near : array A; pages : tree (array A); blank : A }.
Arguments Table {A}.
Arguments near_size {A}.
Arguments near {A}.
Arguments pages {A}.
Arguments blank {A}.

Definition new_table {A} (expected : int) (x : A) : table A :=
  let cells := PArray.make expected x in Table (PArray.length cells) cells Tip x.

Definition page_of (i : int) : int := i >> 14.
Definition in_page (i : int) : int := i - page_of i << 14.

Definition get {A} (t : table A) (i : int) : A :=
  if i <? near_size t then (near t).[i]
  else match tree_find (pages t) (page_of i) with Some page => page.[in_page i] | None => blank t end.

Definition put {A} (t : table A) (i : int) (x : A) : table A :=
  if i <? near_size t then Table (near_size t) (near t).[i <- x] (pages t) (blank t)
  else
    let page := match tree_find (pages t) (page_of i) with Some page => page | None => PArray.make 16384 (blank t) end in
    Table (near_size t) (near t) (tree_add (pages t) (page_of i) page.[in_page i <- x]) (blank t).

(* Reading a persistent array is much cheaper than writing it. *)
Definition update (t : table int) (i x : int) : table int := if get t i =? x then t else put t i x.

(* The same table; changes to it cost nothing when the original is read again. *)
Definition detach {A} (t : table A) : table A := Table (near_size t) (PArray.copy (near t)) (pages t) (blank t).

Definition mark (keys : list int) (t : table bool) : table bool := fold_left (fun t i => put t i true) keys t.
