(* Digital search trees keyed by machine integers, for maps that are small or short-lived. *)
From Coq Require Import List Uint63.
From Ftx Require Import Checker.Words.
Local Open Scope uint63_scope.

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

Definition tree_of {A} (pairs : list (int * A)) : tree A := fold_left (fun t '(key, x) => tree_add t key x) pairs Tip.

Lemma find_along_same {A} (t : tree A) key x : forall path, find_along (add_along t key path x) key path = Some x.
Proof.
  induction t as [|here y even IHeven odd IHodd]; intros path; cbn; [now rewrite eqb_refl|].
  destruct (here =? key) eqn:Hhere; cbn; [now rewrite eqb_refl|].
  destruct (path land 1 =? 0) eqn:Hside; cbn; now rewrite Hhere, Hside.
Qed.

Lemma find_along_other {A} (t : tree A) key other x : (key =? other) = false ->
  forall path way, find_along (add_along t key path x) other way = find_along t other way.
Proof.
  intros Hother. induction t as [|here y even IHeven odd IHodd]; intros path way; cbn.
  - rewrite Hother. now destruct (way land 1 =? 0).
  - destruct (sameP here key) as [->|_]; cbn; [now rewrite Hother|].
    destruct (path land 1 =? 0); cbn; destruct (here =? other), (way land 1 =? 0); auto.
Qed.

Lemma tree_find_add {A} (t : tree A) key x other :
  tree_find (tree_add t key x) other = if key =? other then Some x else tree_find t other.
Proof.
  destruct (key =? other) eqn:Hsame; [|now apply find_along_other]. apply eqb_correct in Hsame as <-.
  apply find_along_same.
Qed.

Lemma tree_find_in {A} (pairs : list (int * A)) key x : tree_find (tree_of pairs) key = Some x -> In (key, x) pairs.
Proof.
  unfold tree_of. induction pairs as [|[last y] pairs IH] using rev_ind; [discriminate|].
  rewrite fold_left_app. cbn [fold_left]. rewrite tree_find_add, in_app_iff.
  destruct (sameP last key) as [->|_]; [intros [= ->]|]; cbn; auto.
Qed.
