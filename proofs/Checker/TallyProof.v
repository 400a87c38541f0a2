(* The digits of a tally are those of the count that it stands for. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Checker.Lists Checker.Result Checker.Graph Checker.GraphProof Checker.Counters
  Checker.CountersProof Checker.Tally.
Import ListNotations.
Local Open Scope N_scope.

Lemma in_below n j : In j (below n) <-> j < n.
Proof.
  rewrite below_eq, in_map_iff. split; [intros (i & <- & Hi%in_seq); lia|]. exists (N.to_nat j). rewrite in_seq. lia.
Qed.

Lemma digit_beyond t j : count t <= j -> digit t j = 0%uint63.
Proof. rewrite count_eq. intros Hshort. apply nth_overflow. lia. Qed.

Section Sums.
Variable most : N.

Definition tallies (v : valuation) (t : tally) (n : N) : Prop := forall j, j <= most -> v (digit t j) = Some (j <? n).

Inductive add_up (v : valuation) : list tally -> N -> Prop :=
| NoTally : add_up v [] 0
| MoreTallies t l n rest : tallies v t n -> add_up v l rest -> add_up v (t :: l) (n + rest).

Lemma tallies_extends v w t n : extends v w -> tallies v t n -> tallies w t n.
Proof. unfold tallies. auto. Qed.

Lemma add_up_extends v w l n : extends v w -> add_up v l n -> add_up w l n.
Proof. induction 2; constructor; eauto using tallies_extends. Qed.

Lemma tallies_none {v g} : models v g -> tallies v [] 0.
Proof. intros Hg j _. rewrite digit_beyond, (proj2 (N.ltb_ge _ _)) by apply N.le_0_l. apply Hg. Qed.

Lemma tallies_one {v g} x b : models v g -> v x = Some b -> tallies v [x] (N.b2n b).
Proof.
  intros Hg Hx j _. destruct (N.eq_dec j 0) as [->|Hlater]; [now destruct b|].
  rewrite digit_beyond, (proj2 (N.ltb_ge _ _)) by (destruct b; cbn; lia). apply Hg.
Qed.

Lemma add_up_rev v l n : add_up v l n -> add_up v (rev l) n.
Proof.
  intros Hl. rewrite rev_alt, <- (N.add_0_r n). generalize (NoTally v). generalize (@nil tally), 0.
  induction Hl as [|t l n rest Ht _ IH]; intros done sum Hdone; [exact Hdone|].
  replace (n + rest + sum) with (rest + (n + sum)) by lia. apply IH. now constructor.
Qed.

Lemma add_up_parts {A} (test : A * tally -> bool) v l : forall n, add_up v (map snd l) n -> exists x y, n = x + y /\
  add_up v (map snd (filter (fun item => negb (test item)) l)) x /\ add_up v (map snd (filter test l)) y.
Proof.
  induction l as [|item l IH]; intros n Hl; inversion Hl as [|? ? own rest Hown Hrest]; subst.
  { exists 0, 0. now repeat split. }
  destruct (IH _ Hrest) as (x & y & -> & Hx & Hy). cbn [filter].
  destruct (test item); [exists x, (own + y)|exists (own + x), y]; (split; [lia|]); split; easy || now constructor.
Qed.

Lemma sum_exceeds x y j :
  (j <? x + y) = (j <? x) || (j <? y) || existsb (fun i => (i <? x) && (j - 1 - i <? y)) (below j).
Proof.
  apply eq_true_iff_eq. rewrite !orb_true_iff, existsb_exists, !N.ltb_lt. split.
  - intros Hsum. destruct (N.lt_ge_cases j x), (N.lt_ge_cases j y); auto. right. exists (x - 1).
    rewrite in_below, andb_true_iff, !N.ltb_lt. lia.
  - intros [Hone|(i & Hi%in_below & [Hx%N.ltb_lt Hy%N.ltb_lt]%andb_prop)]; lia.
Qed.

Lemma sum_digit_sound v g a b x y j g' z : sum_digit a b g j = Ok (g', z) -> models v g -> tallies v a x ->
  tallies v b y -> j <= most -> grows v g' (fun w => w z = Some (j <? x + y)).
Proof.
  unfold sum_digit. intros H Hg Ha Hb Hj. passed H as [g1 found] Hor. rewrite sum_exceeds.
  eapply grows_then; [exact (make_or_sound _ _ _ _ _ _ _ _ Hor Hg (Ha _ Hj) (Hb _ Hj))|]. cbv beta. clear Hor Hg.
  generalize ((j <? x) || (j <? y)), (fun i => proj1 (in_below j i)). revert g1 found H.
  induction (below j) as [|i l IH]; intros g1 found H sofar Hsmall w Hw Hg1 Hfound; cbn [fold_checked existsb] in *.
  { injection H as <- <-. rewrite orb_false_r. now apply grows_here. }
  passed H as [g3 next] Hstep. passed Hstep as [g2 both] Hand. pose proof (Hsmall i (or_introl eq_refl)) as Hi.
  pose proof (Hw _ _ (Ha i ltac:(lia))) as Hleft. pose proof (Hw _ _ (Hb (j - 1 - i) ltac:(lia))) as Hright.
  grow make_and_sound as w2 Hw2 Hg2 Hboth. apply Hw2 in Hfound. grow make_or_sound as w3 Hw3 Hg3 Hnext.
  rewrite orb_assoc. apply (IH _ _ H); eauto using extends_trans with datatypes.
Qed.

Lemma tally_short {v g} t n : models v g -> tallies v t n -> count t <= most -> n <= count t.
Proof.
  intros Hg Ht Hshort%Ht. rewrite digit_beyond, (zero_false Hg) in Hshort by reflexivity. apply N.ltb_ge. congruence.
Qed.

Lemma add_tallies_sound v g a b x y g' t : add_tallies most g a b = Ok (g', t) -> models v g -> tallies v a x ->
  tallies v b y -> grows v g' (fun w => tallies w t (x + y)).
Proof.
  intros H Hg Ha Hb. eapply grows_then.
  { apply (traverse_sound (exceeds (x + y)) _ _ _ _ _ _ H Hg). intros w g1 j g2 z Hj%in_below Hz Hw Hg1.
    apply (sum_digit_sound _ _ _ _ _ _ _ _ _ Hz Hg1); [eauto using tallies_extends..|lia]. }
  intros w _ Hg' Hdigits. apply (grows_here _ _ _ Hg'). intros j Hj. apply (unary_digit _ _ _ _ Hg' Hdigits).
  intros Hbeyond. pose proof (tally_short _ _ Hg Ha). pose proof (tally_short _ _ Hg Hb). lia.
Qed.

Lemma add_pairs_sound : forall l v g n g' sums, add_pairs most g l = Ok (g', sums) -> models v g -> add_up v l n ->
  grows v g' (fun w => add_up w sums n).
Proof.
  fix IH 1. intros [|a [|b rest]] v g n g' sums H Hg Hl; cbn [add_pairs] in H.
  1, 2: injection H as <- <-; now apply grows_here.
  passed H as [g1 t] Hsum. passed H as [g2 more] Hmore. injection H as <- <-.
  inversion_clear Hl as [|? ? x ? Ha Hl']. inversion_clear Hl' as [|? ? y others Hb Hrest].
  eapply grows_then; [exact (add_tallies_sound _ _ _ _ _ _ _ _ Hsum Hg Ha Hb)|]. intros w Hw Hg1 Ht.
  eapply grows_then; [exact (IH rest _ _ _ _ _ Hmore Hg1 (add_up_extends _ _ _ _ Hw Hrest))|]. intros u Hu Hg2 Hall.
  apply (grows_here _ _ _ Hg2). rewrite N.add_assoc. constructor; [exact (tallies_extends _ _ _ _ Hu Ht)|exact Hall].
Qed.

Lemma add_pairwise_sound rounds : forall l v g n g' t, add_pairwise most rounds g l = Ok (g', t) -> models v g ->
  add_up v l n -> grows v g' (fun w => tallies w t n).
Proof.
  induction rounds as [|rounds IH]; intros [|a [|b rest]] v g n g' t H Hg Hl; cbn [add_pairwise] in H; try discriminate.
  1, 3: injection H as <- <-; inversion_clear Hl; exact (grows_here _ _ (fun w => _) Hg (tallies_none Hg)).
  1, 2: injection H as <- <-; inversion_clear Hl as [|? ? ? ? Ha Hnone]; inversion_clear Hnone; rewrite N.add_0_r;
    now apply grows_here.
  passed H as [g1 sums] Hpairs. eapply grows_then; [exact (add_pairs_sound _ _ _ _ _ _ Hpairs Hg Hl)|].
  intros w _. exact (IH _ _ _ _ _ _ H).
Qed.

Theorem add_by_keys_sound depth : forall l v g n g' t, add_by_keys most depth g l = Ok (g', t) -> models v g ->
  add_up v (map snd l) n -> grows v g' (fun w => tallies w t n).
Proof.
  induction depth as [|depth IH]; intros [|item l] v g n g' t H Hg Hl; cbn [add_by_keys] in H.
  1, 3: injection H as <- <-; inversion_clear Hl; exact (grows_here _ _ (fun w => _) Hg (tallies_none Hg)).
  - rewrite tail_map_eq in H. exact (add_pairwise_sound _ _ _ _ _ _ _ H Hg Hl).
  - rewrite !tail_filter_eq in H. passed H as [g1 a] Hclear. passed H as [g2 b] Hset.
    apply (add_up_parts (fun x => N.testbit_nat (fst x) depth)) in Hl as (x & y & -> & Hx & Hy).
    eapply grows_then; [exact (IH _ _ _ _ _ _ Hclear Hg Hx)|]. intros w Hw Hg1 Ha.
    eapply grows_then; [exact (IH _ _ _ _ _ _ Hset Hg1 (add_up_extends _ _ _ _ Hw Hy))|]. intros u Hu Hg2 Hb.
    exact (add_tallies_sound _ _ _ _ _ _ _ _ H Hg2 (tallies_extends _ _ _ _ Hu Ha) Hb).
Qed.

End Sums.
