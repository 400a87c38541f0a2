(* Total maps keyed by machine integers: one array for the expected keys, and pages for any others, since the length of
   an array is limited. *)
From Coq Require Import Bool List NArith Uint63 PArray.
From Ftx Require Export Checker.Words Checker.Tree.
Local Open Scope uint63_scope.

Definition sized {A} (size : int) (near : array A) (pages : tree (array A)) : Prop :=
  size = PArray.length near /\ forall key page, tree_find pages key = Some page -> PArray.length page = 16384.

Record table (A : Type) :=
  Table { near_size : int; near : array A; pages : tree (array A); blank : A; sizes : sized near_size near pages }.
Arguments Table {A}.
Arguments near_size {A}.
Arguments near {A}.
Arguments pages {A}.
Arguments blank {A}.
Arguments sizes {A}.

Definition page_of (i : int) : int := i >> 14.
Definition in_page (i : int) : int := i - page_of i << 14.

Definition page_for {A} (t : table A) (i : int) : array A :=
  match tree_find (pages t) (page_of i) with Some page => page | None => PArray.make 16384 (blank t) end.

Lemma page_length {A} (t : table A) i : PArray.length (page_for t i) = 16384.
Proof. unfold page_for. destruct (tree_find _ _) eqn:Hfound; [exact (proj2 (sizes t) _ _ Hfound)|now rewrite length_make]. Qed.

Lemma sized_new {A} (a : array A) : sized (PArray.length a) a Tip.
Proof. now split. Qed.

Lemma sized_near {A} (t : table A) i x : sized (near_size t) (near t).[i <- x] (pages t).
Proof. unfold sized. rewrite length_set. apply sizes. Qed.

Lemma sized_copy {A} (t : table A) : sized (near_size t) (PArray.copy (near t)) (pages t).
Proof. unfold sized. rewrite length_copy. apply sizes. Qed.

Lemma sized_page {A} (t : table A) i x :
  sized (near_size t) (near t) (tree_add (pages t) (page_of i) (page_for t i).[in_page i <- x]).
Proof.
  split; [apply sizes|]. intros key page. rewrite tree_find_add. destruct (page_of i =? key); [|apply sizes].
  intros [= <-]. rewrite length_set. apply page_length.
Qed.

(** * Operations *)

Definition new_table {A} (expected : int) (x : A) : table A :=
  let a := PArray.make expected x in Table (PArray.length a) a Tip x (sized_new a).

Definition get_far {A} (t : table A) (i : int) : A :=
  match tree_find (pages t) (page_of i) with Some page => page.[in_page i] | None => blank t end.

Definition get {A} (t : table A) (i : int) : A := if i <? near_size t then (near t).[i] else get_far t i.

Definition put {A} (t : table A) (i : int) (x : A) : table A :=
  if i <? near_size t then Table (near_size t) (near t).[i <- x] (pages t) (blank t) (sized_near t i x)
  else Table (near_size t) (near t) (tree_add (pages t) (page_of i) (page_for t i).[in_page i <- x]) (blank t) (sized_page t i x).

(* Reading a persistent array is much cheaper than writing it. *)
Definition update (t : table int) (i x : int) : table int := if get t i =? x then t else put t i x.

(* The same table; changes to it cost nothing when the original is read again. *)
Definition detach {A} (t : table A) : table A :=
  Table (near_size t) (PArray.copy (near t)) (pages t) (blank t) (sized_copy t).

Definition mark (keys : list int) (t : table bool) : table bool := fold_left (fun t i => put t i true) keys t.

(** * Laws *)

Definition writes {A} (write : table A -> int -> A -> table A) : Prop :=
  forall t i x j, get (write t i x) j = if i =? j then x else get t j.

Lemma get_new {A} expected (x : A) i : get (new_table expected x) i = x.
Proof. unfold get. cbn [new_table near_size near]. rewrite get_make. now destruct (i <? _). Qed.

Lemma in_page_small i : (in_page i <? 16384) = true.
Proof.
  destruct (lessP (in_page i) 16384) as [|Hlarge]; [reflexivity|]. destruct Hlarge.
  unfold in_page, page_of. rewrite num_rest. now apply N.mod_lt.
Qed.

Lemma same_place i j : page_of i = page_of j -> in_page i = in_page j -> i = j.
Proof.
  unfold in_page, page_of. intros Hpage%(f_equal num) Hplace%(f_equal num). apply num_inj.
  rewrite !num_right in Hpage. rewrite !num_rest in Hplace.
  now rewrite (N.div_mod' (num i) (2 ^ num 14)), Hpage, Hplace, <- N.div_mod'.
Qed.

Lemma get_put {A} : writes (@put A).
Proof.
  intros t i x j. unfold put, get, get_far. destruct (i <? near_size t) eqn:Hnear; cbn [near_size near pages blank].
  - destruct (sameP i j) as [<-|Hother]; [|now rewrite get_set_other].
    rewrite Hnear. apply get_set_same. now rewrite <- (proj1 (sizes t)).
  - rewrite tree_find_add. destruct (sameP i j) as [<-|Hother].
    + rewrite Hnear, eqb_refl. apply get_set_same. rewrite page_length. apply in_page_small.
    + destruct (sameP (page_of i) (page_of j)) as [Hpage|_]; [|reflexivity].
      rewrite get_set_other by auto using same_place. unfold page_for. rewrite Hpage.
      destruct (tree_find _ _); [|rewrite get_make]; reflexivity.
Qed.

Lemma get_update : writes update.
Proof.
  intros t i x j. unfold update. destruct (sameP (get t i) x) as [Hsame|_]; [|apply get_put].
  now destruct (sameP i j) as [<-|].
Qed.

Lemma get_detach {A} (t : table A) i : get (detach t) i = get t i.
Proof. unfold get. cbn [detach near_size near]. now rewrite get_copy. Qed.

Lemma get_mark keys expected i : get (mark keys (new_table expected false)) i = true <-> In i keys.
Proof.
  unfold mark. induction keys as [|key keys IH] using rev_ind; [cbn [fold_left]; now rewrite get_new|].
  rewrite fold_left_app, in_app_iff. cbn [fold_left In]. rewrite get_put. destruct (sameP key i); tauto.
Qed.

Arguments get : simpl never.
Arguments put : simpl never.
Arguments update : simpl never.
Arguments new_table : simpl never.
Arguments detach : simpl never.
