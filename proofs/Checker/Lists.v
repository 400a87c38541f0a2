(* List functions that run in constant stack space once extracted, each equal to its standard namesake. *)
From Coq Require Import Bool List NArith Lia.
Import ListNotations.
Local Open Scope N_scope.

Section Functions.
Context {A B : Type}.

Definition tail_app (l r : list A) : list A := rev_append (rev' l) r.

Definition tail_flat_map (f : A -> list B) (l : list A) : list B :=
  rev' (fold_left (fun done x => rev_append (f x) done) l []).

Fixpoint map_onto (f : A -> B) (l : list A) (done : list B) : list B :=
  match l with [] => rev' done | x :: l => map_onto f l (f x :: done) end.
Definition tail_map (f : A -> B) (l : list A) : list B := map_onto f l [].

Definition count (l : list A) : N := fold_left (fun n _ => N.succ n) l 0.

Fixpoint combine_onto (l : list A) (r : list B) (done : list (A * B)) : list (A * B) :=
  match l, r with x :: l, y :: r => combine_onto l r ((x, y) :: done) | _, _ => rev' done end.
Definition tail_combine (l : list A) (r : list B) : list (A * B) := combine_onto l r [].

Fixpoint number_onto (l : list A) (n : N) (done : list (N * A)) : list (N * A) :=
  match l with [] => rev' done | x :: l => number_onto l (N.succ n) ((n, x) :: done) end.

(* Each element with its position. *)
Definition numbered (l : list A) : list (N * A) := number_onto l 0 [].

(* Functions of [numbered l] that do not build it, for lists as long as a circuit. *)
Fixpoint flat_map_from (f : N * A -> list B) (l : list A) (n : N) (done : list B) : list B :=
  match l with [] => rev' done | x :: l => flat_map_from f l (N.succ n) (rev_append (f (n, x)) done) end.
Definition flat_map_numbered (f : N * A -> list B) (l : list A) : list B := flat_map_from f l 0 [].
Definition map_numbered (f : N * A -> B) : list A -> list B := flat_map_numbered (fun x => [f x]).

Fixpoint find_from (test : N * A -> bool) (l : list A) (n : N) : option (N * A) :=
  match l with [] => None | x :: l => if test (n, x) then Some (n, x) else find_from test l (N.succ n) end.
Definition find_numbered (test : N * A -> bool) (l : list A) : option (N * A) := find_from test l 0.

Fixpoint drop (n : N) (l : list A) : list A :=
  match l with [] => [] | _ :: rest => if n =? 0 then l else drop (N.pred n) rest end.

End Functions.

Definition tail_filter {A} (keep : A -> bool) : list A -> list A := tail_flat_map (fun x => if keep x then [x] else []).

Lemma rev'_eq {A} (l : list A) : rev' l = rev l.
Proof. symmetry. apply rev_alt. Qed.

Lemma tail_app_eq {A} (l r : list A) : tail_app l r = l ++ r.
Proof. unfold tail_app. now rewrite rev_append_rev, rev'_eq, rev_involutive. Qed.

Lemma tail_flat_map_eq {A B} (f : A -> list B) l : tail_flat_map f l = flat_map f l.
Proof.
  unfold tail_flat_map. rewrite rev'_eq. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, flat_map_app. cbn. now rewrite rev_append_rev, rev_app_distr, rev_involutive, IH, app_nil_r.
Qed.

Lemma tail_map_eq {A B} (f : A -> B) l : tail_map f l = map f l.
Proof.
  enough (Hany : forall done, map_onto f l done = rev done ++ map f l) by apply Hany.
  induction l as [|x l IH]; intros done; cbn [map_onto map]; [now rewrite rev'_eq, app_nil_r|].
  rewrite IH. cbn. now rewrite <- app_assoc.
Qed.

Lemma tail_filter_eq {A} (keep : A -> bool) l : tail_filter keep l = filter keep l.
Proof.
  unfold tail_filter. rewrite tail_flat_map_eq. induction l as [|x l IH]; cbn; [|rewrite IH; destruct (keep x)]; easy.
Qed.

Lemma count_eq {A} (l : list A) : count l = N.of_nat (length l).
Proof.
  unfold count. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, app_length, IH. cbn [fold_left length]. lia.
Qed.

Lemma tail_combine_eq {A B} (l : list A) (r : list B) : tail_combine l r = combine l r.
Proof.
  enough (Hany : forall done, combine_onto l r done = rev done ++ combine l r) by apply Hany.
  revert r. induction l as [|x l IH]; intros [|y r] done; cbn [combine_onto combine]; rewrite ?rev'_eq, ?app_nil_r;
    try easy.
  rewrite IH. cbn. now rewrite <- app_assoc.
Qed.

Lemma numbered_eq {A} (l : list A) : numbered l = combine (map N.of_nat (seq 0 (length l))) l.
Proof.
  enough (Hany : forall i done, number_onto l (N.of_nat i) done =
    rev done ++ combine (map N.of_nat (seq i (length l))) l)
    by apply (Hany O []).
  induction l as [|x l IH]; intros i done; cbn [number_onto length seq map combine].
  - now rewrite rev'_eq, app_nil_r.
  - rewrite <- Nat2N.inj_succ, IH. cbn. now rewrite <- app_assoc.
Qed.

Lemma flat_map_numbered_eq {A B} (f : N * A -> list B) l : flat_map_numbered f l = tail_flat_map f (numbered l).
Proof.
  rewrite tail_flat_map_eq, numbered_eq.
  enough (Hany : forall i done, flat_map_from f l (N.of_nat i) done =
    rev done ++ flat_map f (combine (map N.of_nat (seq i (length l))) l))
    by apply (Hany O []).
  induction l as [|x l IH]; intros i done; cbn [flat_map_from length seq map combine flat_map].
  - now rewrite rev'_eq, app_nil_r.
  - now rewrite <- Nat2N.inj_succ, IH, rev_append_rev, rev_app_distr, rev_involutive, <- app_assoc.
Qed.

Lemma map_numbered_eq {A B} (f : N * A -> B) l : map_numbered f l = tail_map f (numbered l).
Proof.
  unfold map_numbered. rewrite flat_map_numbered_eq, tail_flat_map_eq, tail_map_eq.
  induction (numbered l); cbn; congruence.
Qed.

Lemma find_numbered_eq {A} (test : N * A -> bool) l : find_numbered test l = find test (numbered l).
Proof.
  rewrite numbered_eq. unfold find_numbered. change 0 with (N.of_nat 0). generalize O.
  induction l as [|x l IH]; intros i; cbn [find_from length seq map combine find]; [reflexivity|].
  now rewrite <- Nat2N.inj_succ, IH.
Qed.

Lemma drop_eq {A} n (l : list A) : drop n l = skipn (N.to_nat n) l.
Proof.
  revert n. induction l as [|x l IH]; intros n; cbn [drop]; [now rewrite skipn_nil|].
  destruct (N.eqb_spec n 0) as [->|Hpositive]; [reflexivity|].
  rewrite IH. now replace (N.to_nat n) with (S (N.to_nat (N.pred n))) by lia.
Qed.

Lemma nth_error_numbered {A} (l : list A) i : nth_error (numbered l) i = option_map (pair (N.of_nat i)) (nth_error l i).
Proof.
  rewrite numbered_eq. change (N.of_nat i) with (N.of_nat (0 + i)). generalize O. revert i.
  induction l as [|x l IH]; intros [|i] from; cbn [length seq map combine nth_error option_map]; try reflexivity.
  - now rewrite <- plus_n_O.
  - now rewrite IH, <- plus_n_Sm.
Qed.

Lemma in_numbered {A} (l : list A) n x : In (n, x) (numbered l) <-> nth_error l (N.to_nat n) = Some x.
Proof.
  split.
  - intros [i Hi]%In_nth_error. rewrite nth_error_numbered in Hi.
    destruct (nth_error l i) eqn:Hnth; [|discriminate]. injection Hi as <- <-. now rewrite Nat2N.id.
  - intros Hnth. apply (nth_error_In _ (N.to_nat n)). now rewrite nth_error_numbered, Hnth, N2Nat.id.
Qed.

Lemma length_numbered {A} (l : list A) : length (numbered l) = length l.
Proof. rewrite numbered_eq, combine_length, map_length, seq_length. lia. Qed.

Lemma snd_numbered {A} (l : list A) : map snd (numbered l) = l.
Proof. rewrite numbered_eq. generalize O. induction l as [|x l IH]; intros from; cbn; now rewrite ?IH. Qed.

Lemma Forall2_in_left {A B} (R : A -> B -> Prop) l r x :
  Forall2 R l r -> In x l -> exists y, In (x, y) (combine l r) /\ R x y.
Proof.
  induction 1 as [|a b l r Hhead _ IH]; intros Hin; [easy|]. destruct Hin as [->|Hin]; [exists b; cbn; auto|].
  destruct (IH Hin) as (y & Hy & Hrelated). exists y. cbn. auto.
Qed.

Lemma Forall2_combine {A B} (R : A -> B -> Prop) l r :
  Forall2 R l r <-> length l = length r /\ forall x y, In (x, y) (combine l r) -> R x y.
Proof.
  split.
  - induction 1 as [|a b l r Hhead _ [Hlength IH]]; cbn; [easy|]. split; [congruence|].
    intros x y [[= <- <-]|Hin]; auto.
  - revert r. induction l as [|a l IH]; intros [|b r] [Hlength Hall]; try discriminate; constructor; cbn in *; auto.
Qed.

Lemma Forall_combine {A B} (R : A -> B -> Prop) l r :
  length l = length r -> Forall (fun x => R (fst x) (snd x)) (combine l r) <-> Forall2 R l r.
Proof.
  intros Hlength. rewrite Forall_forall, Forall2_combine. split; [|intros [_ Hall] []; apply Hall].
  intros Hall. split; [exact Hlength|]. intros x y. apply (Hall (x, y)).
Qed.

Lemma Forall2_weaken {A B} (R S : A -> B -> Prop) l r :
  Forall2 R l r -> (forall x y, In x l -> R x y -> S x y) -> Forall2 S l r.
Proof. induction 1; intros Hweaken; constructor; cbn in *; auto. Qed.

Lemma Forall2_map_left {A B C} (R : B -> C -> Prop) (f : A -> B) l r :
  Forall2 R (map f l) r <-> Forall2 (fun x => R (f x)) l r.
Proof.
  split; [|induction 1; constructor; auto].
  revert r. induction l as [|x l IH]; intros r Hall; inversion Hall; constructor; auto.
Qed.

Lemma Forall2_map_right {A B} (R : A -> B -> Prop) (f : A -> B) l :
  (forall x, In x l -> R x (f x)) -> Forall2 R l (map f l).
Proof. induction l; intros Hall; constructor; cbn in *; auto. Qed.

Lemma Forall2_nth_error {A B} (R : A -> B -> Prop) l r i y :
  Forall2 R l r -> nth_error r i = Some y -> exists x, nth_error l i = Some x /\ R x y.
Proof.
  intros Hall. revert i. induction Hall; intros [|i] Hnth; try discriminate; [injection Hnth as <-|]; cbn; eauto.
Qed.

#[export] Hint Rewrite @rev'_eq @tail_app_eq @tail_flat_map_eq @tail_map_eq @tail_filter_eq @count_eq @tail_combine_eq
  @drop_eq : lists.
