(* The last parts of the problem with a power-up: they hide a loss only if the assumption has failed, or if an alarm
   comes in time. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Evidence2 Checker.WellFormed2 Checker.Monitor Checker.MonitorLayout
  Checker.Waves Checker.MonitorComparison Checker.PowerUp Checker.PowerUpLayout Checker.PowerUpControl.
Import ListNotations.

(* Comparing these with a sum takes minutes if the sum is unfolded first. *)
Local Strategy expand [bad hd outputs loaded_circuit assumed_loss loss].

Section Excuses.
Context {c : masking2} {follows : list follow} {wave : nat -> N -> signal} {run : scenario}.
Notation L := (plan_of c follows).
Notation more := (extras_of c).
Notation obeys := (obeys wave run).
Context (Hadded : added c follows obeys).

(** * The assumption *)

Lemma assumption_gates_pass base kept loss t : laid obeys base (assumption_gates c L base kept loss) ->
  (forall i, i <= t -> wave (S i) kept = One) -> wave (S t) (base + 5) = wave (S t) loss.
Proof.
  intros Hblock Hkept. pose proof (laid_first _ _ _ _ (running_added _ _ _ Hadded)) as Hrunning.
  assert (Hunbroken : forall i, i <= S t -> wave i (base + 3) = Zero).
  { induction i as [|i IH]; intros Hi;
      rewrite (Hblock 3%N _ eq_refl), (Hblock 2%N _ eq_refl), (laid_first _ _ _ _ Hblock), Hrunning,
        (loading_is Hadded); [reflexivity|].
    now rewrite IH, (Hblock 1%N _ eq_refl), Hkept by lia. }
  rewrite (Hblock 5%N _ eq_refl), (Hblock 4%N _ eq_refl), Hunbroken by lia. now destruct (wave _ loss).
Qed.

(* The copy's nodes, and the multiplexers that its cells latch. *)
Definition calm_laid (base muxes : N) : Prop :=
  (forall n, (n < size (hardened (basis c)))%N ->
     obeys (base + n) (calm_copy c L base muxes (feed_of (basis c) n) n (gate_at (hardened (basis c)) n))) /\
  laid_in_blocks obeys 4 muxes (calm_load_block L base) (hardened_cells c).

Theorem loss_is_assumed t :
  (forall a base muxes i, assumption more = Some a -> calm_laid base muxes -> i <= t -> wave (S i) (base + a) = One) ->
  wave (S t) (assumed_loss c follows) = wave (S t) (loss c follows).
Proof.
  intros Hassumed. pose proof (assumption_added _ _ _ Hadded) as Hpart. unfold assumed_loss, assumption_part in *.
  generalize dependent (loss c follows). intros loss. destruct (assumption more) as [a|]; [|now rewrite N.add_0_r].
  cbv zeta. rewrite tail_app_eq. intros [Hcopy Hrest]%laid_app. rewrite count_map, count_numbered in Hrest.
  apply laid_blocks_app in Hrest as [Hmuxes Hgates]; [|reflexivity]. rewrite <- (assumption_gates_pass _ _ _ t Hgates).
  - f_equal. unfold blocks.
    rewrite tail_app_eq, !count_app, count_map, (count_blocks 4), !count_numbered by now intros [].
    change (count (assumption_gates _ _ _ _ _)) with 6%N. lia.
  - intros i. eapply Hassumed; [reflexivity|]. split; [|exact Hmuxes]. intros n. exact (laid_nodes _ _ _ _ n Hcopy).
Qed.

(** * Alarms *)

Lemma any_alarm none t : obeys none (Buf 0) ->
  laid_in_blocks obeys 1 (none + 1) (fun j _ a => [Or (none + j) (at_hardened L + a)]) (alarms more) ->
  forall j, (j <= count (alarms more))%N -> wave t (none + j) = One ->
  exists a, In a (alarms more) /\ wave t (at_hardened L + a) = One.
Proof.
  intros Hnone Hchain j. rewrite count_eq. induction j as [|j IH] using N.peano_ind; intros Hj.
  { now rewrite N.add_0_r, Hnone, (constant_is Hadded t false). }
  destruct (nth_error (alarms more) (N.to_nat j)) as [a|] eqn:Ha; [|apply nth_error_None in Ha; lia].
  replace (none + N.succ j)%N with (none + 1 + 1 * j)%N by lia. rewrite (laid_first _ _ _ _ (Hchain _ _ Ha)).
  apply nth_error_In in Ha. destruct (wave t (none + j)), (wave t (at_hardened L + a)) eqn:Halarm; try discriminate;
    eauto; apply IH; lia.
Qed.

Lemma silence_broken any loss late : laid obeys (any + 1) (silence_gates c L any loss) -> strict late run ->
  (late <= any)%N -> forall t, wave t (any + 4) = Zero ->
  exists i, N.to_nat (power_time c) <= i < t /\ wave (S i) any = One.
Proof.
  intros Hblock Hstrict Hlate. pose proof (laid_first _ _ _ _ Hblock) as Hnot.
  pose proof (Hblock 1%N _ eq_refl) as Hquiet. pose proof (Hblock 2%N _ eq_refl) as Hsilent.
  pose proof (Hblock 3%N _ eq_refl) as Hstill. rewrite <- N.add_assoc in Hquiet, Hsilent, Hstill.
  change (1 + 1)%N with 2%N in *. change (1 + 2)%N with 3%N in *. change (1 + 3)%N with 4%N in *.
  induction t as [|t IH]; rewrite Hstill, Hsilent, Hquiet, Hnot, (powering_is Hadded); [discriminate|].
  rewrite Hstrict by lia. destruct (wave t (any + 4)).
  { intros _. destruct IH as (i & Hi & Hany); [reflexivity|]. exists i. split; [lia|exact Hany]. }
  all: intros Hzero; exists t; destruct (Nat.leb_spec (S t) (N.to_nat (power_time c))), (wave (S t) any);
    try discriminate; split; (reflexivity || lia).
Qed.

Lemma loss_waits first late t : strict late run -> (late <= first)%N ->
  laid_in_blocks obeys 1 (first + 1) (fun j _ _ => [Cell false (first + j)]) (links (window more)) ->
  forall j, (j <= window more)%N -> wave (N.to_nat j + t) (first + j) = Zero -> wave t first = Zero.
Proof.
  intros Hstrict Hlate Hchain j. induction j as [|j IH] using N.peano_ind; intros Hj; [now rewrite N.add_0_r|].
  replace (first + N.succ j)%N with (first + 1 + 1 * j)%N by lia.
  rewrite (laid_first _ _ _ _ (Hchain j _ (link_at (window more) j ltac:(lia)))), N2Nat.inj_succ. cbn [plus].
  rewrite Hstrict by lia. intros Hzero. apply IH; [lia|]. now destruct (wave _ (first + j)).
Qed.

Theorem loss_is_alarmed (w : waveform) t : strict (at_comparison L) run ->
  (forall a i, In a (alarms more) -> wave (S i) (at_hardened L + a) = w i a) ->
  (forall i, wave i (bad (loaded_circuit c follows L)) = Zero) ->
  alarmed c w t \/ wave (S t) (assumed_loss c follows) = Zero.
Proof.
  intros Hstrict Hhardened. pose proof (alarms_added _ _ _ Hadded) as Hpart.
  change (bad _) with (assumed_loss c follows + count (alarm_part c L (assumed_loss c follows)))%N.
  assert (Hlate : (at_comparison L <= assumed_loss c follows)%N) by (unfold assumed_loss, loss; lia).
  generalize dependent (assumed_loss c follows). intros loss Hpart Hlate. unfold alarm_part in *. cbv zeta in *.
  destruct (is_empty (alarms more)); [rewrite N.add_0_r; auto|]. set (any := (loss + 1 + count (alarms more))%N) in *.
  replace (loss + count _)%N with (any + 5 + 1 + 1 * window more)%N.
  2: { change (Buf 0 :: ?rest) with ([Buf 0] ++ rest). rewrite !tail_app_eq, !count_app. unfold blocks.
       rewrite !(count_blocks 1), !count_numbered, count_links by now intros []. change (count [_]) with 1%N.
       change (count (silence_gates _ _ _ _)) with 5%N. lia. }
  apply (laid_app _ _ [_]) in Hpart as [Hnone%laid_first Hpart]. change (count [_]) with 1%N in Hpart.
  apply laid_blocks_app in Hpart as [Hchain Hpart]; [|reflexivity].
  replace (loss + 1 + 1 + _)%N with (any + 1)%N in Hpart by lia. apply laid_app in Hpart as [Hsilence Hpart].
  change (count (silence_gates _ _ _ _)) with 5%N in Hpart.
  replace (any + 1 + 5)%N with (any + 5 + 1)%N in Hpart by lia.
  apply laid_blocks_app in Hpart as [Hwaits Hbad%laid_first]; [|reflexivity]. rewrite count_links in Hbad.
  intros Hzero. specialize (Hzero (N.to_nat (window more) + S t)). rewrite Hbad in Hzero.
  assert (wave (N.to_nat (window more) + S t) (any + 4) = Zero \/
          wave (N.to_nat (window more) + S t) (any + 5 + window more) = Zero) as [Hheard|Hnothing]
    by (destruct (wave _ (any + 4)), (wave _ (any + 5 + _)); auto; discriminate).
  - left. apply (silence_broken _ _ _ Hsilence Hstrict) in Hheard as (i & Hi & Hany); [|lia].
    apply (any_alarm _ _ Hnone Hchain) in Hany as (a & Ha & Hraised); [|lia]. exists a, i.
    rewrite <- Hhardened by assumption. repeat split; (assumption || lia).
  - right. apply (loss_waits _ _ _ Hstrict) in Hnothing; try (assumption || lia).
    replace (any + 5)%N with (any + 1 + 4)%N in Hnothing by lia. now rewrite (Hsilence 4%N _ eq_refl) in Hnothing.
Qed.

End Excuses.
