(* A symbolic cycle with faults covers each cycle whose faults are legal, and counts them. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.WellFormedProof Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.Symbolic Checker.SymbolicProof Checker.Limits
  Checker.Counters Checker.CountersProof Checker.Tally Checker.TallyProof Checker.Faults Checker.Bursts
  Checker.SweepProof.
Import ListNotations.
Local Open Scope N_scope.

Lemma strike_if_sound m v g hit value h x g' value' : strike_if m g hit value = Ok (g', value') -> models v g ->
  v hit = Some h -> covers v value x -> grows v g' (fun w => covers w value' (if h then strike m x else x)).
Proof.
  intros H Hg Hhit Hcovers. pose proof (negation Hg _ _ Hhit) as Hspared. destruct m; cbn [strike_if] in H.
  1: { destruct Hcovers as (a & b & Ha & Hb & Hbounds). passed H as [g1 y] Hlow. passed H as [g2 z] Hhigh.
       injection H as <- <-.
       grow make_and_sound as v1 Hv1 Hg1 Hy. grow make_or_sound as v2 Hv2 Hg2 Hz.
       apply (grows_here _ _ _ Hg2), (covers_pack _ _ _ _ _ Hg2 (Hv2 _ _ Hy) Hz). now destruct a, b, h, x. }
  all: passed H as y Hexact; destruct (exact_literal_sound _ _ _ _ Hexact Hcovers) as (a & Ha & ->).
  all: pose proof (negation Hg _ _ Ha) as Hnot; passed H as [g1 kept] Hkeep; passed H as [g2 flipped] Hflip.
  all: passed H as [g3 z] Heither; injection H as <- <-.
  all: grow (make_and_sound v g) as v1 Hv1 Hg1 Hkept; grow (make_and_sound v1 g1) as v2 Hv2 Hg2 Hflipped.
  all: grow make_or_sound as v3 Hv3 Hg3 Hz; apply (grows_here _ _ _ Hg3), (covers_pack _ _ _ _ _ Hg3 Hz Hz);
    now destruct a, h.
Qed.

(** * Counting the struck nodes, each of them once *)

Definition struck_nodes (e : burst) : list N := nodup N.eq_dec (hits e).
Definition number_struck (e : burst) : N := N.of_nat (length (struck_nodes e)).
Definition struck_before (e : burst) (n : N) : N := N.of_nat (length (filter (fun hit => hit <? n) (struck_nodes e))).

Lemma struck_nodes_fewer e : (length (struck_nodes e) <= length (hits e))%nat.
Proof. apply NoDup_incl_length; [apply NoDup_nodup|]. intros n. apply nodup_In. Qed.

Lemma struck_before_first e : struck_before e 0 = 0.
Proof. unfold struck_before. now induction (struck_nodes e) as [|[|hit] l IH]. Qed.

Lemma struck_before_next e n : struck_before e (n + 1) = struck_before e n + N.b2n (listed n (hits e)).
Proof.
  unfold struck_before, struck_nodes. induction (hits e) as [|hit l IH]; [reflexivity|]. cbn [nodup].
  change (listed n (hit :: l)) with ((n =? hit) || listed n l). destruct (in_dec N.eq_dec hit l) as [Hin|Hnew].
  - rewrite IH. destruct (N.eqb_spec n hit) as [->|]; [now destruct (listedP hit l)|reflexivity].
  - cbn [filter]. destruct (N.eqb_spec n hit) as [->|]; [destruct (listedP hit l); [easy|]|];
      destruct (N.ltb_spec hit hit); try lia.
    + rewrite (proj2 (N.ltb_lt hit (hit + 1))) by lia. cbn [length orb N.b2n] in *. lia.
    + destruct (N.ltb_spec hit (n + 1)), (N.ltb_spec hit n); cbn [length orb]; lia.
Qed.

Lemma struck_before_all e n : struck_before e n <= number_struck e /\
  ((forall hit, In hit (struck_nodes e) -> hit < n) -> struck_before e n = number_struck e).
Proof.
  unfold struck_before, number_struck. induction (struck_nodes e) as [|hit l [IHless IHall]]; [easy|]. cbn [filter].
  split; [destruct (hit <? n); cbn [length]; lia|]. intros Hall.
  rewrite (proj2 (N.ltb_lt hit n)) by auto with datatypes. specialize (IHall ltac:(auto with datatypes)). cbn [length].
  lia.
Qed.

Section Cycle.
Context {m c p} (Hp : compiled m c p) (q : state) (e : burst).
Hypothesis Hsites : forall n, In n (hits e) -> struck_by m c n.
Notation number := (number_struck e).

Definition foresees (v : valuation) (after : outcome) : Prop :=
  covers v (fst after) (signals m c q e (bad c)) /\
  denote v (cell_bit (next_state c e (signals m c q e))) (cells p) (snd after).

Lemma foresees_extends v w after : extends v w -> foresees v after -> foresees w after.
Proof. intros Hw []. split; eauto using covers_extends, denote_extends. Qed.

(* [noted v k s]: the notes [s] are right after [k] faults. *)
Lemma struck_cycle_sound {notes} (noted : valuation -> N -> notes -> Prop) hit v start s g' after s' :
  struck_cycle p hit start s = Ok (g', (after, s')) -> tracks m c q e v start -> cursor start = 0%uint63 ->
  noted v 0 s -> (forall v w k s, extends v w -> noted v k s -> noted w k s) ->
  (forall v g k s value b x g' s' value', hit g s value = Ok (g', (s', value')) -> models v g -> noted v k s ->
     k + N.b2n b <= number -> covers v value x ->
     grows v g' (fun w => noted w (k + N.b2n b) s' /\ covers w value' (if b then strike m x else x))) ->
  grows v g' (fun w => foresees w after /\ noted w number s').
Proof.
  unfold struck_cycle. intros H Htracks Hstart Hnoted Hstays Hhit. passed H as [done last] Hadvance.
  passed H as [g latched] Hlatch. injection H as <- <- <-. eapply grows_then.
  { eapply (advance_sound Hp (fun v n => noted v (struck_before e n))); [| | |exact Hadvance|exact Htracks|].
    - intros w u n. apply Hstays.
    - intros w n x Hunmarked. rewrite struck_before_next. destruct (listedP (num n) (hits e)) as [Hin|].
      + apply Hsites, (in_sites Hp), (in_targets p) in Hin as [Hin _]. congruence.
      + now rewrite N.add_0_r.
    - intros w g1 n x value g2 y value' Hstruck _ Hinside Hg1 Hx Hcovers.
      pose proof (proj1 (struck_before_all e (num n + 1))) as Hfew.
      rewrite signals_equation by (assumption || apply Hp). rewrite struck_before_next in *.
      exact (Hhit _ _ _ _ _ _ _ _ _ _ Hstruck Hg1 Hx Hfew Hcovers).
    - now rewrite Hstart, num_0, struck_before_first. }
  intros w Hw Hg (Hdone & Hlast & Hfinished). specialize (Hfinished eq_refl).
  rewrite Hfinished, (proj2 (struck_before_all _ _)) in Hlast by (intros n Hin%nodup_In; now apply site_inside, Hsites).
  grow (latch_cells_sound Hp) as u Hu Hg' Hlatched. apply (grows_here _ _ _ Hg'). split; [split|]; [|easy|eauto].
  rewrite <- (bad_node_eq Hp).
  exact (covers_extends _ _ _ _ Hu (finished_value _ _ _ Hdone Hfinished (bad_node_inside Hp))).
Qed.

Variables (at_once : N) (may : bool).
Hypotheses (Hfew : number <= at_once) (Hmay : 0 < number -> may = true).

Definition counts_faults (v : valuation) (found : outcome * tally) : Prop :=
  foresees v (fst found) /\ denote v (exceeds number) (below at_once) (snd found).

Theorem one_fault_sound v start allowed g' found : one_fault m p start allowed = Ok (g', found) -> at_once = 1 ->
  tracks m c q e v start -> cursor start = 0%uint63 -> v allowed = Some may ->
  grows v g' (fun w => counts_faults w found).
Proof.
  unfold one_fault, counts_faults. intros H Hone Htracks Hstart Hallowed. rewrite Hone in *.
  passed H as [g [after idle]] Hcycle. passed H as [g1 struck] Hand. injection H as <- <-. eapply grows_then.
  { apply (struck_cycle_sound (fun v k idle => v idle = Some (may && (k =? 0))) _ _ _ _ _ _ _ Hcycle Htracks Hstart);
      [now rewrite andb_true_r|auto|]. clear - Hfew Hmay. unfold maybe_strike.
    intros v g k idle value b x g' idle' value' H Hg Hidle Hk Hcovers.
    passed H as [g1 chosen] Hfresh. passed H as [g2 hit] Hhits. passed H as [g3 still] Hmisses.
    passed H as [g4 struck] Hstrike. injection H as <- <- <-. grow (fresh_sound b) as v1 Hv1 Hg1 Hchosen.
    pose proof (negation Hg1 _ _ Hchosen) as Hother. grow (make_and_sound v1 g1) as v2 Hv2 Hg2 Hhit.
    grow (make_and_sound v2 g2) as v3 Hv3 Hg3 Hstill.
    apply (covers_extends _ _ _ _ Hv1), (covers_extends _ _ _ _ Hv2), (covers_extends _ _ _ _ Hv3) in Hcovers.
    grow strike_if_sound as v4 Hv4 Hg4 Hstruck. apply (grows_here _ _ _ Hg4). apply Hv4 in Hstill.
    destruct b; cbn [N.b2n negb] in *.
    - replace k with 0 in * by lia. now rewrite Hmay in * by lia.
    - rewrite andb_true_r in Hstill. rewrite andb_false_r in Hstruck. now rewrite N.add_0_r. }
  intros w Hw Hg [Hafter Hidle%(negation Hg)]. grow make_and_sound as u Hu Hg1 Hstruck. apply (grows_here _ _ _ Hg1).
  split; [exact (foresees_extends _ _ _ Hu Hafter)|]. repeat constructor. rewrite Hstruck.
  destruct number; [now destruct may|now rewrite Hmay].
Qed.

Definition enough_left (v : valuation) (counters : list (limit * list int)) : Prop :=
  forall most bits j, In (AtMost most, bits) counters ->
  exists b, v (digit bits j) = Some b /\ (j < number -> b = true).

Section Legality.
Variables (v : valuation) (total : tally).
Hypothesis Htotal : tallies at_once v total number.

Definition is_true (so_far : graph * int) : Prop := grows v (fst so_far) (fun w => w (snd so_far) = Some true).

Lemma also_needs_sound so_far j x b next : also_needs total so_far j x = Ok next -> is_true so_far -> j <= at_once ->
  v x = Some b -> (j < number -> b = true) -> is_true next.
Proof.
  destruct so_far as [g legal], next as [g' all]. cbn [also_needs]. intros H Hlegal Hj%Htotal Hx Hneeded.
  passed H as [g1 met] Hor. apply (grows_then _ _ _ _ _ Hlegal). cbn [fst snd]. intros w Hw Hg Hsofar.
  apply Hw, (negation Hg) in Hj. apply Hw in Hx. grow make_or_sound as u Hu Hg1 Hmet.
  replace (b || _) with true in Hmet by (destruct (N.ltb_spec j number); [now rewrite Hneeded|now destruct b]).
  exact (make_and_sound _ _ _ _ _ _ _ _ H Hg1 (Hu _ _ Hsofar) Hmet).
Qed.

Lemma legality_sound counters g allowed found : legality at_once counters g allowed total = Ok found -> models v g ->
  v allowed = Some may -> enough_left v counters -> is_true found.
Proof.
  unfold legality. intros H Hg Hallowed Hleft. passed H as first Hfirst. revert H. apply fold_checked_keeps.
  - intros before [[most|tick] bits] next Hin Hbefore; [|now intros [= <-]]. revert Hbefore. apply fold_checked_keeps.
    intros so_far j later Hj Hsofar Hneeds. destruct (Hleft _ _ j Hin) as (b & Hb & Hneeded).
    apply (also_needs_sound _ _ _ b _ Hneeds); try assumption. apply N.lt_le_incl, in_below.
    destruct (below at_once); auto with datatypes.
  - apply (also_needs_sound _ _ _ may _ Hfirst); auto using N.le_0_l. apply (grows_here _ _ _ Hg). cbn [snd].
    now rewrite (negation Hg _ _ (Htotal _ (N.le_refl _))), (proj2 (N.ltb_ge _ _) Hfew).
Qed.

End Legality.

Theorem several_faults_sound v keys counters start allowed g' found :
  several_faults m p at_once keys counters start allowed = Ok (g', found) ->
  tracks m c q e v start -> cursor start = 0%uint63 -> v allowed = Some may -> enough_left v counters ->
  grows v g' (fun w => counts_faults w found).
Proof.
  unfold several_faults. intros H Htracks Hstart Hallowed Hleft. passed H as [g [after [unused noted]]] Hcycle.
  passed H as [g1 total] Hsum. passed H as [g2 legal] Hlegal. injection H as <- <-. eapply grows_then.
  { apply (struck_cycle_sound (fun v k s => add_up at_once v (map snd (snd s)) k) _ _ _ _ _ _ _ Hcycle Htracks Hstart);
      [constructor|eauto using add_up_extends|]. clear.
    intros v g k [keys noted] value b x g' s' value' H Hg Hnoted Hk Hcovers. cbn [freely_strike] in H.
    passed H as [g1 hit] Hfresh. passed H as [g2 struck] Hstrike. injection H as <- <- <-.
    grow (fresh_sound b) as w Hw Hg1 Hhit. apply (covers_extends _ _ _ _ Hw) in Hcovers.
    grow strike_if_sound as u Hu Hg2 Hstruck. apply (grows_here _ _ _ Hg2). split; [|exact Hstruck].
    rewrite N.add_comm. constructor; [exact (tallies_one _ _ _ Hg2 (Hu _ _ Hhit))|eauto using add_up_extends]. }
  cbn [snd]. intros v1 Hv1 Hg [Hafter Hnoted%add_up_rev]. rewrite <- map_rev, <- rev'_eq in Hnoted.
  eapply grows_then; [exact (add_by_keys_sound _ _ _ _ _ _ _ _ Hsum Hg Hnoted)|]. intros v2 Hv2 Hg1 Htotal.
  destruct (legality_sound _ _ Htotal _ _ _ _ Hlegal Hg1) as (v3 & Hv3 & Hg2 & Htrue); [auto| |].
  { intros most bits j (b & Hb & Hneeded)%(Hleft _ _ j). eauto 6. }
  exists v3. split; [exact Hv3|]. split; [apply (add_lemma_sound _ _ _ Hg2); exists legal; cbn; auto|].
  split; [eauto using foresees_extends|]. apply Forall2_map_right. intros j Hj%in_below%N.lt_le_incl.
  now apply Hv3, Htotal.
Qed.

End Cycle.
