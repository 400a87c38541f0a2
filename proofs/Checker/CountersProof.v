(* The counters on a graph follow the counts that they stand for. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Program
  Checker.Graph Checker.GraphProof Checker.Symbolic Checker.SymbolicProof Checker.Limits Checker.LimitsProof
  Checker.Counters.
Import ListNotations.
Local Open Scope N_scope.

(** * Numbers in unary *)

Lemma below_eq n : below n = map N.of_nat (seq 0 (N.to_nat n)).
Proof.
  unfold below. set (push := fun '(i, l) => _).
  enough (Hany : forall k from, Nat.iter k push (N.of_nat (from + k), []) = (N.of_nat from, map N.of_nat (seq from k))).
  { rewrite N2Nat.inj_iter. rewrite <- (N2Nat.id n) at 2. exact (f_equal snd (Hany (N.to_nat n) O)). }
  induction k as [|k IH]; intros from; [now rewrite Nat.add_0_r|].
  change (Nat.iter (S k) push ?x) with (push (Nat.iter k push x)). rewrite <- Nat.add_succ_comm, IH. unfold push.
  now rewrite Nat2N.inj_succ, N.pred_succ.
Qed.

Definition exceeds (n j : N) : bool := j <? n.

Lemma unary_digit {v g} longest n bits j :
  models v g -> denote v (exceeds n) (below longest) bits -> (longest <= j -> n <= j) ->
  v (nth (N.to_nat j) bits 0%uint63) = Some (j <? n).
Proof.
  rewrite below_eq. intros Hg Hbits Hn. rewrite <- nth_default_eq. unfold nth_default.
  pose proof (proj1 (proj1 (Forall2_combine _ _ _) Hbits)) as Hlength. rewrite map_length, seq_length in Hlength.
  destruct (nth_error bits _) as [x|] eqn:Hnth.
  - assert (Hinside : (N.to_nat j < N.to_nat longest)%nat) by (rewrite Hlength; apply nth_error_Some; congruence).
    destruct (Forall2_nth_error _ _ _ _ _ Hbits Hnth) as (i & Hi & ->).
    rewrite nth_error_map, (nth_error_nth' _ O), seq_nth in Hi by now rewrite ?seq_length. injection Hi as <-.
    now rewrite N2Nat.id.
  - apply nth_error_None in Hnth. rewrite (proj2 (N.ltb_ge _ _)) by lia. apply Hg.
Qed.

Lemma unary_bit {v g} longest n bits j : models v g -> denote v (exceeds n) (below longest) bits -> n <= longest ->
  v (nth (N.to_nat j) bits 0%uint63) = Some (j <? n).
Proof. intros Hg Hbits Hn. apply (unary_digit _ _ _ _ Hg Hbits). lia. Qed.

Lemma unary_positive {v g} longest n bits : models v g -> denote v (exceeds n) (below longest) bits -> n <= longest ->
  v (hd 0%uint63 bits) = Some (0 <? n).
Proof. intros Hg Hbits Hn. rewrite <- (unary_bit _ _ _ 0 Hg Hbits Hn). now destruct bits. Qed.

Lemma count_down_sound v g longest n bits enable b g' next :
  count_down (below longest) bits enable g = Ok (g', next) -> models v g -> denote v (exceeds n) (below longest) bits ->
  n <= longest -> v enable = Some b ->
  grows v g' (fun w => denote w (exceeds (if b then N.pred n else n)) (below longest) next).
Proof.
  intros H Hg Hbits Hn Henable%(negation Hg). apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x _ Hx Hw Hg1.
  rewrite !lookup_or_by_position in Hx. passed Hx as [g3 kept] Hkept.
  pose proof (unary_bit _ _ _ j Hg Hbits Hn) as Hhere. pose proof (unary_bit _ _ _ (N.succ j) Hg Hbits Hn) as Habove.
  grow make_and_sound as u Hu Hg3 Hstays. replace (exceeds _ j) with ((N.succ j <? n) || (j <? n) && negb b).
  - eapply make_or_sound; eauto.
  - apply eq_true_iff_eq. unfold exceeds. rewrite orb_true_iff, andb_true_iff, !N.ltb_lt. destruct b; cbn [negb]; lia.
Qed.

Lemma subtract_sound v g longest n bits most amount digits g' next :
  fold_checked (fun '(g, bits) x => count_down (below longest) bits x g) digits (g, bits) = Ok (g', next) ->
  models v g -> denote v (exceeds n) (below longest) bits -> n <= longest ->
  denote v (exceeds amount) (below most) digits ->
  grows v g' (fun w => denote w (exceeds (n - N.min amount most)) (below longest) next).
Proof.
  rewrite (below_eq most).
  replace (N.min amount most) with (N.min (amount - N.of_nat 0) (N.of_nat (N.to_nat most))) by lia.
  generalize O. revert v g n bits digits.
  induction (N.to_nat most) as [|more IH]; intros v g n bits digits from H Hg Hbits Hn Hdigits;
    inversion Hdigits as [|? x ? rest Hx Hrest]; subst; cbn [fold_checked] in H.
  { injection H as <- <-. rewrite N.min_0_r, N.sub_0_r. now apply grows_here. }
  passed H as [g1 fewer] Hdown. eapply grows_then; [exact (count_down_sound _ _ _ _ _ _ _ _ _ Hdown Hg Hbits Hn Hx)|].
  intros w Hw Hg1 Hfewer. set (left := if _ : bool then _ else _) in Hfewer.
  assert (Hleft : left <= n /\ n - N.min (amount - N.of_nat from) (N.of_nat (S more)) =
    left - N.min (amount - N.of_nat (S from)) (N.of_nat more)).
  { unfold left, exceeds. destruct (N.ltb_spec (N.of_nat from) amount); lia. }
  destruct Hleft as [Hless ->]. apply (IH _ _ _ _ _ _ H Hg1 Hfewer); [lia|exact (denote_extends _ _ _ _ _ Hw Hrest)].
Qed.

Lemma fill_sound v g longest n bits enable b g' next :
  fill (below longest) bits enable g = Ok (g', next) -> models v g -> denote v (exceeds n) (below longest) bits ->
  n <= longest -> v enable = Some b ->
  grows v g' (fun w => denote w (exceeds (if b then longest else n)) (below longest) next).
Proof.
  intros H Hg Hbits Hn Henable. apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x Hj Hx Hw Hg1.
  rewrite lookup_or_by_position in Hx. pose proof (unary_bit _ _ _ j Hg Hbits Hn) as Hhere.
  replace (exceeds _ j) with ((j <? n) || b); [eapply make_or_sound; eauto|].
  rewrite below_eq in Hj. apply in_map_iff in Hj as (i & <- & Hi%in_seq).
  destruct b; [rewrite orb_true_r; symmetry; apply N.ltb_lt; lia|apply orb_false_r].
Qed.

(** * Counters *)

Lemma live_limits_incl p limits : incl (live_limits p limits) limits.
Proof.
  intros x. unfold live_limits. autorewrite with lists.
  intros [[Hin _]%filter_In|(n & <- & [_ Htick]%filter_In)%in_map_iff]%in_app_or; [exact Hin|now apply is_tick_in].
Qed.

Lemma count_small k struck y x t : count_at k struck y x t <= width k x.
Proof.
  induction t; destruct x as [|tick]; cbn [count_at first_count next_count width] in *; try lia;
    destruct (0 <? _), (y t tick); lia.
Qed.

Lemma first_bits_sound {v g} k x : models v g ->
  denote v (exceeds (first_count x)) (below (width k x)) (first_bits k x).
Proof.
  intros Hg. unfold first_bits. rewrite tail_map_eq. apply Forall2_map_right. intros j _.
  exact (literal_of_bool_sound _ Hg).
Qed.

Definition counter_bits (k : N) (counts : limit -> N) : list limit -> list bool :=
  flat_map (fun x => map (exceeds (counts x)) (below (width k x))).

Definition counting (k : N) (counts : limit -> N) (v : valuation) : list limit -> list (list int) -> Prop :=
  Forall2 (fun x => denote v (exceeds (counts x)) (below (width k x))).

Definition all_permitted (counts : limit -> N) : list limit -> bool := forallb (fun x => permits 1 x (counts x)).

Lemma counting_extends k counts v w limits counters :
  extends v w -> counting k counts v limits counters -> counting k counts w limits counters.
Proof. intros Hw Hall. apply (Forall2_weaken _ _ _ _ Hall). eauto using denote_extends. Qed.

Lemma counting_bits k counts v limits counters : counting k counts v limits counters ->
  Forall2 (fun b x => v x = Some b) (counter_bits k counts limits) (flat_map (fun bits => bits) counters).
Proof. induction 1; [constructor|]. apply Forall2_app; [now apply Forall2_map_left|assumption]. Qed.

Lemma fresh_counters_sound k counts limits v g g' counters : fresh_counters k limits g = Ok (g', counters) ->
  models v g -> grows v g' (fun w => counting k counts w limits counters).
Proof.
  intros H Hg. apply (traverse_grows (fun w x => denote w (exceeds (counts x)) (below (width k x))) _ _ _ _ _ _ H Hg);
    eauto using denote_extends, fresh_for_sound.
Qed.

Section Cycle.
Variables (k : N) (counts : limit -> N).
Hypothesis Hcounts : forall x, counts x <= width k x.

Lemma all_permit_sound limits : forall counters v g allowed a g' permitted,
  all_permit limits counters g allowed = Ok (g', permitted) -> models v g -> counting k counts v limits counters ->
  v allowed = Some a -> grows v g' (fun w => w permitted = Some (a && all_permitted counts limits)).
Proof.
  induction limits as [|x limits IH]; intros counters v g allowed a g' permitted H Hg Hcounters Ha;
    inversion Hcounters as [|? bits ? rest Hbits Hrest]; subst; cbn [all_permit all_permitted forallb] in *.
  { injection H as <- <-. rewrite andb_true_r. now apply grows_here. }
  set (literal := match x with AtMost _ => _ | _ => _ end) in H. passed H as [g1 both] Hand.
  assert (Hliteral : v literal = Some (permits 1 x (counts x))).
  { pose proof (unary_positive _ _ _ Hg Hbits (Hcounts x)) as Hpositive.
    now destruct x; [|apply (negation Hg)]. }
  grow make_and_sound as w Hw Hg1 Hboth. rewrite andb_assoc. eauto using counting_extends.
Qed.

Lemma next_counters_sound e most number nodes ins struck limits counters v g g' next :
  next_counters k (tail_combine nodes ins) struck limits counters g = Ok (g', next) -> models v g ->
  counting k counts v limits counters -> cover_bits v (input_bit e) nodes ins ->
  denote v (exceeds number) (below most) struck -> number <= most ->
  grows v g' (fun w => counting k (fun x => next_count k number (inputs e) x (counts x)) w limits next).
Proof.
  unfold next_counters. rewrite !tail_combine_eq. intros H Hg Hcounters Hinputs Hstruck Hfew.
  pose proof (unary_positive _ _ _ Hg Hstruck Hfew) as Hsome.
  set (later x := next_count k number (inputs e) x (counts x)).
  eapply grows_then.
  - apply (traverse_grows (fun w x => denote w (exceeds (later (fst x))) (below (width k (fst x)))) _ _ _ _ _ _ H Hg);
      [eauto using denote_extends|]. intros w g1 [x bits] g2 new Hin Hnew Hw Hg1.
    apply (proj1 (Forall2_combine _ _ _) Hcounters), (denote_extends _ _ _ _ _ Hw) in Hin. specialize (Hcounts x).
    unfold later. destruct x as [faults|tick]; cbn [next_counter next_count fst] in *.
    { rewrite <- (N.min_l _ _ Hfew). eapply subtract_sound; eauto using denote_extends. }
    passed Hnew as ticked Hticked. passed Hnew as [g3 filled] Hfill. unfold tick_literal in Hticked.
    destruct (find _ _) as [[n value]|] eqn:Hfound; [|discriminate]. apply find_some in Hfound as [Hvalue <-%N.eqb_eq].
    apply (proj1 (Forall2_combine _ _ _) Hinputs) in Hvalue.
    destruct (exact_literal_sound _ _ _ _ Hticked Hvalue) as (b & Hb & Hsame).
    replace b with (input_bit e n) in Hb by now destruct b, (input_bit e n).
    grow fill_sound as u Hu Hg3 Hfilled.
    apply (count_down_sound _ _ _ _ _ _ (input_bit e n) _ _ Hnew Hg3 Hfilled); [destruct (0 <? number); lia|auto].
  - intros w _ Hg' Hall. apply (grows_here _ _ _ Hg'). clear H. revert next Hall.
    induction Hcounters; intros next Hall; inversion Hall; subst; constructor; [assumption|now apply IHHcounters].
Qed.

End Cycle.
