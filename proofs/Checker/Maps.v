(* Finite maps and sets keyed by the specification's numbers. *)
From Coq Require Import Bool List NArith Arith FMapPositive Lia.
From Ftx Require Import Checker.Lists.
Import ListNotations.

Definition number_map (A : Type) := PositiveMap.t A.

Definition lookup {A} (t : number_map A) (n : N) : option A := PositiveMap.find (N.succ_pos n) t.

Definition map_of {A} (pairs : list (N * A)) : number_map A :=
  fold_left (fun t '(n, x) => PositiveMap.add (N.succ_pos n) x t) pairs (PositiveMap.empty A).

(* Puts [width] elements above pairs of trees. *)
Fixpoint join_row {A} (width : N) (l : list A) (left right done : list (number_map A)) : list (number_map A) :=
  match l with
  | [] => rev' done
  | x :: l =>
      if (width =? 0)%N then rev' done
      else
        let first := hd (PositiveMap.Leaf A) in
        join_row (N.pred width) l (tl left) (tl right) (PositiveMap.Node (first left) (Some x) (first right) :: done)
  end.

(* The trees of one depth, built from below in linear time, as Okasaki builds Braun trees. *)
Fixpoint rows {A} (fuel : list A) (width : N) (l : list A) : list (number_map A) :=
  match fuel, l with
  | _ :: fuel, _ :: _ =>
      let below := rows fuel (width + width) (drop width l) in join_row width l below (drop width below) []
  | _, _ => []
  end.

Definition by_position {A} (l : list A) : number_map A := hd (PositiveMap.Leaf A) (rows l 1 l).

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

Section Rows.
Context {A : Type}.
Notation tree j trees := (nth j trees (PositiveMap.Leaf A)).

Lemma nth_error_skipn n : forall {B} (l : list B) i, nth_error (skipn n l) i = nth_error l (n + i).
Proof. induction n as [|n IH]; intros B [|x l] i; cbn; auto. now destruct i. Qed.

Lemma nth_skipn n (trees : list (number_map A)) j : tree j (skipn n trees) = tree (n + j) trees.
Proof. rewrite <- !nth_default_eq. unfold nth_default. now rewrite nth_error_skipn. Qed.

Lemma join_row_done (l : list A) : forall width left right done,
  join_row width l left right done = rev done ++ join_row width l left right [].
Proof.
  induction l as [|x l IH]; intros width left right done; cbn [join_row]; [|destruct (width =? 0)%N];
    rewrite ?rev'_eq, ?app_nil_r; try reflexivity.
  rewrite IH, (IH _ _ _ [_]). cbn. now rewrite <- app_assoc.
Qed.

Lemma join_row_nth (l : list A) : forall width left right j, j < N.to_nat width ->
  tree j (join_row width l left right []) =
  match nth_error l j with Some x => PositiveMap.Node (tree j left) (Some x) (tree j right) | None => tree 0 [] end.
Proof.
  induction l as [|x l IH]; intros width left right j Hj; [now destruct j|]. cbn [join_row].
  destruct (N.eqb_spec width 0); [lia|]. rewrite join_row_done. destruct j as [|j]; [now destruct left, right|].
  cbn [rev app nth nth_error]. rewrite IH by lia. now destruct left, right, j.
Qed.

Lemma rows_find (fuel : list A) : forall width l j key, length l <= length fuel -> j < N.to_nat width ->
  PositiveMap.find key (tree j (rows fuel width l)) = nth_error l (j + N.to_nat width * (Pos.to_nat key - 1)).
Proof.
  induction fuel as [|spare fuel IH]; intros width [|first l] j key Hfuel Hj; try (cbn in Hfuel; lia).
  1, 2: now destruct (j + _), j, key.
  cbn [rows]. set (all := first :: l) in *. rewrite join_row_nth, !drop_eq by assumption.
  assert (Hless : length (skipn (N.to_nat width) all) <= length fuel).
  { rewrite skipn_length. cbn [length] in Hfuel. lia. }
  destruct (nth_error all j) eqn:Hnth.
  2: { rewrite (proj2 (nth_error_None all _)); [now destruct key|]. apply nth_error_None in Hnth. nia. }
  destruct key as [key|key|]; cbn [PositiveMap.find].
  - rewrite nth_skipn, IH, nth_error_skipn by lia. f_equal. nia.
  - rewrite IH, nth_error_skipn by lia. f_equal. nia.
  - rewrite <- Hnth. f_equal. lia.
Qed.

End Rows.

Lemma lookup_by_position {A} (l : list A) n : lookup (by_position l) n = nth_error l (N.to_nat n).
Proof.
  unfold lookup, by_position.
  replace (hd _ _) with (nth 0 (rows l 1 l) (PositiveMap.Leaf A)) by now destruct (rows _ _ _).
  rewrite rows_find by lia. f_equal. pose proof (N.succ_pos_spec n). lia.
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
