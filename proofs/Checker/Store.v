(* Total maps keyed by machine integers: one array for the expected keys and, since an array's length is limited, chunks
   for any others. *)
From Coq Require Import Bool NArith Uint63 PArray.
From Ftx Require Import Checker.Words Checker.Tree.
Local Open Scope uint63_scope.

Definition sized {A} (size : int) (near : array A) (chunks : tree (array A)) : Prop :=
  size = length near /\ forall key chunk, tree_find chunks key = Some chunk -> length chunk = 1 << 14.

Record store (A : Type) :=
  Store { near_size : int; near : array A; chunks : tree (array A); blank : A; sizes : sized near_size near chunks }.
Arguments Store {A}.
Arguments near_size {A}.
Arguments near {A}.
Arguments chunks {A}.
Arguments blank {A}.
Arguments sizes {A}.

Definition chunk_for {A} (s : store A) (i : int) : array A :=
  match tree_find (chunks s) (i >> 14) with Some chunk => chunk | None => make (1 << 14) (blank s) end.

Lemma chunk_length {A} (s : store A) i : length (chunk_for s i) = 1 << 14.
Proof.
  unfold chunk_for. destruct (tree_find _ _) eqn:Hfound; [exact (proj2 (sizes s) _ _ Hfound)|now rewrite length_make].
Qed.

Lemma sized_new {A} (a : array A) : sized (length a) a Tip.
Proof. now split. Qed.

Lemma sized_near {A} (s : store A) i x : sized (near_size s) (near s).[i <- x] (chunks s).
Proof. unfold sized. rewrite length_set. apply sizes. Qed.

Lemma sized_far {A} (s : store A) i x :
  sized (near_size s) (near s) (tree_add (chunks s) (i >> 14) (chunk_for s i).[low_bits i 14 <- x]).
Proof.
  split; [apply sizes|]. intros key chunk. rewrite tree_find_add. destruct (i >> 14 =? key); [|apply sizes].
  intros [= <-]. rewrite length_set. apply chunk_length.
Qed.

Definition new_store {A} (expected : int) (x : A) : store A :=
  let a := make expected x in Store (length a) a Tip x (sized_new a).

Definition fetch_far {A} (s : store A) (i : int) : A :=
  match tree_find (chunks s) (i >> 14) with Some chunk => chunk.[low_bits i 14] | None => blank s end.

Definition fetch {A} (s : store A) (i : int) : A := if i <? near_size s then (near s).[i] else fetch_far s i.

Definition assign {A} (s : store A) (i : int) (x : A) : store A :=
  if i <? near_size s then Store (near_size s) (near s).[i <- x] (chunks s) (blank s) (sized_near s i x)
  else Store (near_size s) (near s) (tree_add (chunks s) (i >> 14) (chunk_for s i).[low_bits i 14 <- x]) (blank s)
             (sized_far s i x).

Lemma fetch_new {A} expected (x : A) i : fetch (new_store expected x) i = x.
Proof. unfold fetch. cbn [new_store near_size near]. rewrite get_make. now destruct (i <? _). Qed.

Lemma fetch_assign {A} (s : store A) i x j : fetch (assign s i x) j = if i =? j then x else fetch s j.
Proof.
  unfold assign, fetch, fetch_far. destruct (i <? near_size s) eqn:Hnear; cbn [near_size near chunks blank].
  - destruct (sameP i j) as [<-|Hother]; [|now rewrite get_set_other].
    rewrite Hnear. apply get_set_same. now rewrite <- (proj1 (sizes s)).
  - rewrite tree_find_add. destruct (sameP i j) as [<-|Hother].
    + rewrite Hnear, eqb_refl. apply get_set_same. rewrite chunk_length. now apply low_bits_small.
    + destruct (sameP (i >> 14) (j >> 14)) as [Hchunk|_]; [|reflexivity].
      rewrite get_set_other by eauto using same_bits. unfold chunk_for. rewrite Hchunk.
      destruct (tree_find _ _); [|rewrite get_make]; reflexivity.
Qed.

Arguments new_store : simpl never.
Arguments fetch : simpl never.
Arguments assign : simpl never.
