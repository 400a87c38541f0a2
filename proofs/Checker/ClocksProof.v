(* A claim's limits say what its `ticks` and `max-faults` do, and carry over to its problems. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.WellFormedProof Checker.Monitor Checker.MonitorLayout
  Checker.MonitorProof Checker.Schedule Checker.Limits Checker.LimitsProof Checker.Clocks.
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

(* The scenario [run] has the faults and ticks of [s], [delay] cycles later. *)
Theorem limits_carry s run delay input : Forall (respects k s) (hardened_limits c) ->
  (forall t, faulty run t = true -> exists u, t = delay + u /\ faulty s u = true) ->
  (forall n t, In n ticks -> inputs (run (delay + t)) (input n (feed_of m n)) = inputs (s t) n) ->
  Forall (respects k run) (limits_at c input).
Proof.
  intros [Hfew Hapart]%all_limits Hfaults Hticks. apply all_limits. split.
  - intros most Hmost%Hfew t. rewrite <- (Hmost t), (times_rise _ t (delay + t)), times_add by lia.
    assert (Hnone : times (faulty run) 0 delay <= times (fun _ => false) 0 delay).
    { apply times_impl. intros i Hi (u & Hu & _)%Hfaults. lia. }
    rewrite times_never in Hnone. replace (times _ 0 delay) with 0 by lia. apply times_impl.
    intros i _ (u & Hu & Hfault)%Hfaults. now replace (0 + i) with u by lia.
  - intros n Hn t later Hlater (u & -> & Hfirst)%Hfaults (w & -> & Hsecond)%Hfaults.
    rewrite (Hapart n Hn u w) by (assumption || lia). replace (delay + w - (delay + u)) with (w - u) by lia.
    apply times_impl. intros i _. unfold ticking. now rewrite <- Nat.add_assoc, Hticks.
Qed.

Definition masked_within : Prop :=
  forall x s, legal (masking_faults m) (masking_targets m) s -> Forall (respects k s) (hardened_limits c) ->
  fed m x s ->
  forall i, @all_delivered m x s i.

Theorem safe_masked_within : well_formed_masking m -> well_formed_circuit (monitored m) ->
  safe_within (monitored_limits c) (problem_of m) -> masked_within.
Proof.
  intros Hm HP Hsafe x s Hlegal Hlimits Hfed. apply (joined_delivers m Hm HP x s Hlegal Hfed). intros Hjoined.
  apply (Hsafe _ Hjoined). unfold monitored_limits. cbv zeta. rewrite limits_either.
  apply (limits_carry s _ 0 _ Hlimits); cbn [plus].
  - intros t Hfault. exists t. unfold faulty, has_fault in *. cbn [joined fault] in Hfault. now destruct (fault (s t)).
  - intros n t _. destruct (feed_of m n) as [j| |] eqn:Hfeed; try apply joined_hardened.
    apply source_feed_listed in Hfeed. rewrite (Hfed _ _ Hfeed t). apply joined_holder.
    apply in_combine_r, (feeds_in_range _ Hm) in Hfeed. unfold source_inputs. rewrite nodes_where_inputs.
    apply nth_error_nth'. lia.
Qed.

End Claim.
