(* A claim's limits say what its `ticks` and `max-faults` do, and carry over to its problems. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.WellFormedProof Checker.Monitor Checker.MonitorLayout
  Checker.MonitorProof Checker.Bursts Checker.Limits Checker.LimitsProof Checker.Clocks.
Import ListNotations.

Section Claim.
Variable c : masking2.
Notation m := (basis c).
Notation k := (spacing (masking_faults m)).
Notation ticks := (ticks (extras_of c)).

Lemma tick_feeds_eq : tick_feeds c = map (fun n => (n, feed_of m n)) ticks.
Proof. unfold tick_feeds. destruct ticks; [reflexivity|apply tail_map_eq]. Qed.

Lemma in_free_ticks n : In n (free_ticks c) <-> In n ticks /\ feed_of m n = Free.
Proof.
  unfold free_ticks. rewrite tail_flat_map_eq, tick_feeds_eq, in_flat_map. split.
  - intros (pair & (tick & <- & Htick)%in_map_iff & Hin). destruct (feed_of m tick) eqn:Hfeed; try easy.
    now destruct Hin as [<-|[]].
  - intros [Htick Hfeed]. exists (n, feed_of m n). split; [now apply (in_map (fun n => (n, feed_of m n)))|].
    rewrite Hfeed. now left.
Qed.

Lemma in_source_ticks j : In j (source_ticks c) <-> exists n, In n ticks /\ feed_of m n = FromSource j.
Proof.
  unfold source_ticks. rewrite tail_flat_map_eq, tick_feeds_eq, in_flat_map. split.
  - intros (pair & (tick & <- & Htick)%in_map_iff & Hin). destruct (feed_of m tick) eqn:Hfeed; try easy.
    destruct Hin as [<-|[]]. eauto.
  - intros (n & Htick & Hfeed). exists (n, feed_of m n). split; [now apply (in_map (fun n => (n, feed_of m n)))|].
    rewrite Hfeed. now left.
Qed.

Lemma tick_fed n : well_formed_masking2 c -> In n ticks ->
  match feed_of m n with
  | FromSource j => ~ In j (map fst (resets c)) /\ N.to_nat j < length (input_nodes (source m))
  | Free => True
  | Tied _ => False
  end.
Proof.
  intros Hc (f & Hlisted & Hf)%(ticks_can_tick _ Hc). rewrite (listed_feed _ _ _ Hlisted). destruct f; try exact Hf.
  apply in_combine_r, (feeds_in_range _ (basis_well_formed _ Hc)) in Hlisted. split; [exact Hf|lia].
Qed.

Lemma source_feed_listed n j :
  feed_of m n = FromSource j -> In (n, FromSource j) (combine (input_nodes (hardened m)) (feeds m)).
Proof. intros Hfeed. destruct (feed_listed m n); congruence. Qed.

Lemma all_limits (P : limit -> Prop) input : Forall P (limits_at c input) <->
  (forall most, max_faults (extras_of c) = Some most -> P (AtMost most)) /\
  forall n, In n ticks -> P (Ticking (input n (feed_of m n))).
Proof.
  unfold limits_at. rewrite tail_map_eq, tick_feeds_eq, Forall_app, !Forall_map, (Forall_forall _ ticks).
  apply and_iff_compat_r. destruct (max_faults _); [|easy]. split; [|auto]. now intros ?%Forall_inv most [= <-].
Qed.

(* Without ticks, it does not matter where their inputs would be. *)
Lemma limits_either input :
  match tick_feeds c with [] => hardened_limits c | _ => limits_at c input end = limits_at c input.
Proof. unfold hardened_limits, limits_at. now destruct (tick_feeds c). Qed.

(* The faults [moved] and the inputs [z] are the hardened circuit's, [delay] cycles later. *)
Theorem limits_carry struck y moved z delay input : Forall (respects k struck y) (hardened_limits c) ->
  (forall t, length (moved t) = if t <? delay then 0 else length (struck (t - delay))) ->
  (forall n t, In n ticks -> z (delay + t) (input n (feed_of m n)) = y t n) ->
  Forall (respects k moved z) (limits_at c input).
Proof.
  intros [Hfew Hapart]%all_limits Hfaults Hticks. apply all_limits. split.
  - intros most Hmost%Hfew t. rewrite <- (Hmost (t - delay)). induction t as [|t IH]; [easy|].
    rewrite faults_next, Hfaults. destruct (Nat.ltb_spec t delay).
    + replace (S t - delay) with (t - delay) by lia. lia.
    + replace (S t - delay) with (S (t - delay)) by lia. rewrite faults_next. lia.
  - assert (Hsome : forall t, moved t <> [] -> exists u, t = delay + u /\ struck u <> []).
    { intros t. specialize (Hfaults t). destruct (moved t), (Nat.ltb_spec t delay); try easy. exists (t - delay).
      split; [lia|now destruct (struck _)]. }
    intros n Hn t later Hlater (u & -> & Hfirst)%Hsome (w & -> & Hsecond)%Hsome.
    rewrite (Hapart n Hn u w) by (assumption || lia). replace (delay + w - (delay + u)) with (w - u) by lia.
    apply times_impl. intros i _. now rewrite <- Nat.add_assoc, Hticks.
Qed.

(* The specification's legal faults, as a problem has them. *)
Theorem legal_faults_iff (s : storm) : let f := masking_faults m in
  legal_faults c (fun t => inputs (s t)) (fun t => hits (s t)) <->
  legal_storm (Faults (fault_model f) k (power_time c + quiet f)) (at_once (extras_of c)) (masking_targets m) s /\
  limited k s (hardened_limits c).
Proof.
  unfold hardened_limits. rewrite all_limits. split.
  - intros [Htargets Hsmall Hfew Hapart]. split; split; [exact Hsmall| |intros most Hmost t; now apply Hfew|].
    + intros t n Hin. destruct (Htargets t n Hin) as [Htarget Hquiet]. cbn [quiet spacing]. split; [exact Htarget|].
      split; [lia|]. intros later Hlater Hsecond.
      destruct (Hapart t later Hlater) as [Hfar _]; [now destruct (hits (s t))|exact Hsecond|lia].
    + intros tick Htick t later Hlater Hfirst Hsecond. now apply (Hapart t later).
  - intros ([Hsmall Hlegal] & Hfew & Hticks). cbn [quiet spacing] in Hlegal. split.
    + intros t n (Htarget & Hquiet & _)%Hlegal. split; [exact Htarget|lia].
    + exact Hsmall.
    + intros most t Hmost. exact (Hfew most Hmost t).
    + intros t later Hlater Hfirst Hsecond. split; [|intros tick Htick; now apply (Hticks tick Htick)].
      specialize (Hlegal t). destruct (hits (s t)) as [|n]; [easy|].
      destruct (Hlegal n (or_introl eq_refl)) as (_ & _ & Hapart). specialize (Hapart later Hlater Hsecond). lia.
Qed.

Definition masked_within : Prop :=
  forall x s, legal (masking_faults m) (masking_targets m) s -> fed m x s ->
  Forall (respects k (struck_in s) (fun t => inputs (s t))) (hardened_limits c) -> forall i, @all_delivered m x s i.

Theorem safe_masked_within : well_formed_masking m -> well_formed_circuit (monitored m) ->
  safe_within 1 (monitored_limits c) (problem_of m) -> masked_within.
Proof.
  intros Hm HP Hsafe%one_at_once x s Hlegal Hfed Hlimits. apply (joined_delivers m Hm HP x s Hlegal Hfed).
  intros Hjoined.
  apply (Hsafe _ Hjoined). unfold monitored_limits. cbv zeta. rewrite limits_either.
  apply (limits_carry _ _ _ _ 0 _ Hlimits); cbn [plus].
  - intros t. rewrite Nat.sub_0_r. unfold struck_in. cbn [joined fault]. now destruct (fault (s t)).
  - intros n t _. destruct (feed_of m n) as [j| |] eqn:Hfeed; try apply joined_hardened.
    apply source_feed_listed in Hfeed. rewrite (Hfed _ _ Hfeed t). apply joined_holder.
    apply in_combine_r, (feeds_in_range _ Hm) in Hfeed. unfold source_inputs. rewrite nodes_where_inputs.
    apply nth_error_nth'. lia.
Qed.

End Claim.
