(* Total maps keyed by machine integers, for keys that are mostly written in rising order.

   Each write to a persistent array leaves a record of the old value. If the array is in OCaml's major heap, all those
   records are promoted, which costs more than evaluating a gate. So a table writes to a fresh copy of one small page,
   whose records die young with it. *)
From Coq Require Import Bool List Uint63 PArray.
From Ftx Require Export Checker.Words Checker.Tree.
From Ftx Require Import Checker.Store.
Local Open Scope uint63_scope.

Definition paged {A} (open_page : array A) (pages : store (array A)) : Prop :=
  PArray.length open_page = 1 << 8 /\ forall n, PArray.length (fetch pages n) = 1 << 8.

(* [open_page] takes the place of the page with the number [opened]. *)
Record table (A : Type) :=
  Table { opened : int; open_page : array A; pages : store (array A); page_sizes : paged open_page pages }.
Arguments Table {A}.
Arguments opened {A}.
Arguments open_page {A}.
Arguments pages {A}.
Arguments page_sizes {A}.

Lemma paged_new {A} (x : A) count : paged (make (1 << 8) x) (new_store count (make (1 << 8) x)).
Proof. split; intros; now rewrite ?fetch_new, length_make. Qed.

Lemma paged_write {A} (t : table A) i x : paged (open_page t).[i <- x] (pages t).
Proof. unfold paged. rewrite length_set. apply page_sizes. Qed.

Lemma paged_turn {A} (t : table A) n : paged (copy (fetch (pages t) n)) (assign (pages t) (opened t) (open_page t)).
Proof. split; [rewrite length_copy|intros k; rewrite fetch_assign; destruct (_ =? k)]; apply page_sizes. Qed.

(** * Operations *)

Definition new_table {A} (expected : int) (x : A) : table A :=
  Table 0 (make (1 << 8) x) (new_store (expected >> 8 + 1) (make (1 << 8) x)) (paged_new x _).

Definition get {A} (t : table A) (i : int) : A :=
  (if i >> 8 =? opened t then open_page t else fetch (pages t) (i >> 8)).[low_bits i 8].

Definition turn_to {A} (t : table A) (n : int) : table A :=
  Table n (copy (fetch (pages t) n)) (assign (pages t) (opened t) (open_page t)) (paged_turn t n).

Definition put_open {A} (t : table A) (i : int) (x : A) : table A :=
  Table (opened t) (open_page t).[low_bits i 8 <- x] (pages t) (paged_write t _ x).

Definition put {A} (t : table A) (i : int) (x : A) : table A :=
  put_open (if i >> 8 =? opened t then t else turn_to t (i >> 8)) i x.

Definition mark (keys : list int) (t : table bool) : table bool := fold_left (fun t i => put t i true) keys t.

(** * Laws *)

Definition writes {T A} (read : T -> int -> A) (write : T -> int -> A -> T) : Prop :=
  forall t i x j, read (write t i x) j = if i =? j then x else read t j.

Lemma get_new {A} expected (x : A) i : get (new_table expected x) i = x.
Proof. unfold get. cbn [new_table opened open_page pages]. rewrite fetch_new. destruct (_ =? _); apply get_make. Qed.

Lemma get_turn_to {A} (t : table A) n j : n <> opened t -> get (turn_to t n) j = get t j.
Proof.
  intros Hother. unfold get. cbn [turn_to opened open_page pages]. rewrite fetch_assign.
  destruct (sameP (j >> 8) n), (sameP (j >> 8) (opened t)), (sameP (opened t) (j >> 8)); rewrite ?get_copy; congruence.
Qed.

Lemma get_put_open {A} (t : table A) i x j :
  i >> 8 = opened t -> get (put_open t i x) j = if i =? j then x else get t j.
Proof.
  intros Hopen. unfold get. cbn [put_open opened open_page pages]. rewrite <- Hopen.
  destruct (sameP i j) as [<-|Hother].
  - rewrite eqb_refl. apply get_set_same. rewrite (proj1 (page_sizes t)). now apply low_bits_small.
  - destruct (sameP (j >> 8) (i >> 8)); [apply get_set_other; eauto using same_bits|reflexivity].
Qed.

Lemma get_put {A} : writes get (@put A).
Proof. intros t i x j. unfold put. destruct (sameP (i >> 8) (opened t)); now rewrite get_put_open, ?get_turn_to. Qed.

Lemma get_mark keys expected i : get (mark keys (new_table expected false)) i = true <-> In i keys.
Proof.
  unfold mark. induction keys as [|key keys IH] using rev_ind; [cbn [fold_left]; now rewrite get_new|].
  rewrite fold_left_app, in_app_iff. cbn [fold_left In]. rewrite get_put. destruct (sameP key i); tauto.
Qed.

Arguments new_table : simpl never.
Arguments get : simpl never.
Arguments put : simpl never.
