(* Finite maps and sets keyed by the specification's numbers. *)
From Coq Require Import Bool List NArith FMapPositive.
From Ftx Require Import Checker.Lists.
Import ListNotations.

Definition number_map (A : Type) := PositiveMap.t A.

Definition lookup {A} (t : number_map A) (n : N) : option A := PositiveMap.find (N.succ_pos n) t.

Definition map_of {A} (pairs : list (N * A)) : number_map A :=
  fold_left (fun t '(n, x) => PositiveMap.add (N.succ_pos n) x t) pairs (PositiveMap.empty A).

Definition by_position {A} (l : list A) : number_map A := map_of (numbered l).

(* The position of each element. *)
Definition positions (l : list N) : number_map N := map_of (tail_map (fun '(i, n) => (n, i)) (numbered l)).

Definition lookup_or {A} (otherwise : A) (t : number_map A) (n : N) : A :=
  match lookup t n with Some x => x | None => otherwise end.

Definition number_set := number_map N.
Definition set_of : list N -> number_set := positions.
Definition member (s : number_set) (n : N) : bool := match lookup s n with Some _ => true | None => false end.

Lemma lookup_map_of {A} (pairs : list (N * A)) n :
  match lookup (map_of pairs) n with Some x => In (n, x) pairs | None => forall x, ~ In (n, x) pairs end.
Proof.
  unfold lookup, map_of. induction pairs as [|[key y] pairs IH] using rev_ind.
  - cbn [fold_left]. now rewrite PositiveMap.gempty.
  - rewrite fold_left_app. cbn [fold_left]. destruct (N.eq_dec n key) as [->|Hother].
    + rewrite PositiveMap.gss. auto with datatypes.
    + rewrite PositiveMap.gso
        by (intros Hsame; apply Hother; now rewrite <- (N.pos_pred_succ n), Hsame, N.pos_pred_succ).
      destruct (PositiveMap.find _ _); [auto with datatypes|].
      intros x [Hin|[Hlast|[]]]%in_app_or; [exact (IH x Hin)|congruence].
Qed.

Lemma lookup_by_position {A} (l : list A) n : lookup (by_position l) n = nth_error l (N.to_nat n).
Proof.
  pose proof (lookup_map_of (numbered l) n) as Hfound. unfold by_position. destruct (lookup _ n).
  - symmetry. now apply in_numbered.
  - destruct (nth_error l _) as [x|] eqn:Hnth; [|reflexivity]. now apply in_numbered, Hfound in Hnth.
Qed.

Lemma lookup_or_by_position {A} (d : A) l n : lookup_or d (by_position l) n = nth (N.to_nat n) l d.
Proof. unfold lookup_or. now rewrite lookup_by_position, <- nth_default_eq. Qed.

Lemma lookup_positions l n :
  match lookup (positions l) n with Some i => nth_error l (N.to_nat i) = Some n | None => ~ In n l end.
Proof.
  unfold positions. rewrite tail_map_eq.
  pose proof (lookup_map_of (map (fun '(i, n) => (n, i)) (numbered l)) n) as Hfound. destruct (lookup _ n).
  - apply in_map_iff in Hfound as ([i x] & [= <- <-] & Hin). now apply in_numbered.
  - intros [i Hi]%In_nth_error. apply (Hfound (N.of_nat i)), in_map_iff. exists (N.of_nat i, n).
    now rewrite in_numbered, Nat2N.id.
Qed.

Lemma position_of l n : In n l -> nth_error l (N.to_nat (lookup_or 0%N (positions l) n)) = Some n.
Proof. intros Hin. unfold lookup_or. pose proof (lookup_positions l n). now destruct (lookup _ n). Qed.

Lemma memberP l n : reflect (In n l) (member (set_of l) n).
Proof.
  unfold member, set_of. pose proof (lookup_positions l n).
  destruct (lookup _ n); constructor; eauto using nth_error_In.
Qed.
