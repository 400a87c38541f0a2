(* Version 1 of the claim is the special case of version 2 that has none of the new parts. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.WellFormedProof Checker.MonitorLayout Checker.Waves
  Checker.SweepProof Checker.Bursts Checker.WellFormed2Proof Checker.LimitsProof Checker.Clocks Checker.ClocksProof.
Import ListNotations.

Lemma delivered_impl s (right right' : nat -> Prop) i :
  (forall t, right t -> right' t) -> delivered s right i -> delivered s right' i.
Proof. intros Himpl. destruct s; cbn [delivered]; unfold two_of; intuition auto. Qed.

Lemma nothing_assumed c y u t : ordinary (extras_of c) -> assumed c y u t.
Proof. unfold assumed. now intros [-> _]. Qed.

Lemma never_alarmed c w t : ordinary (extras_of c) -> ~ alarmed c w t.
Proof. unfold alarmed. now intros (_ & -> & _) (a & _ & [] & _). Qed.

(** * With no power-up, the circuits run as in version 1 *)

Section AtOnce.
Variable c : masking2.
Notation m := (basis c).
Notation p := (period (scheme_of m)).
Notation model := (fault_model (masking_faults m)).
Notation input_list := (input_nodes (source m)).
Hypotheses (Hm : well_formed_masking m) (Hextras : ordinary (extras_of c)).
Hypotheses (Hresets : resets c = []) (Hpower : power_time c = 0%N) (Hunknown : unknown c = []).

Lemma hardened_as_before y u struck choice w s : hardened_run c y u struck choice w ->
  (forall t, struck t = struck_in s t /\ y t = inputs (s t) /\ choice t = choices (s t)) ->
  forall t n, (n < size (hardened m))%N -> w t n = signal_at model (hardened m) s t n.
Proof.
  intros Hw Hs. pose proof (hardened_well_formed _ Hm) as Hwf. apply run_ind. intros t n Hinside Hnow Hbefore.
  rewrite (Hw t n Hinside). unfold signal_at. rewrite values_equation by assumption.
  replace (gate_value _ _ _ _ _) with (hardened_logic c y u choice w t n).
  - rewrite (proj1 (Hs t)). unfold struck_in, after_fault. destruct (fault (s t)) as [hit|]; [|reflexivity].
    cbn [listed existsb]. now rewrite orb_false_r, N.eqb_sym.
  - apply (gate_signal_ext _ _ _ _ (of_bool (inputs (s t) n)) _ (fun _ _ => of_bool (state_at model (hardened m) s t n))
      _ _ (proj1 Hwf n) Hnow); [now rewrite (proj1 (proj2 (Hs t)))|].
    intros start next Hgate. rewrite Hunknown. destruct t as [|t]; cbn [state_at]; unfold initial_state, next_state;
      rewrite Hgate; [reflexivity|].
    now rewrite (proj2 (proj2 (Hs t))), (Hbefore t next eq_refl (next_inside _ _ _ _ Hwf Hgate)).
Qed.

Lemma source_as_before x slow v :
  (forall t n, In n input_list -> x t (position n input_list) = slow (t / p) n) ->
  (forall t n, (n < size (source m))%N -> v t n = source_logic c x v t n) ->
  forall t n, (n < size (source m))%N -> v t n = fault_free_signal (source m) slow (t / p) n.
Proof.
  intros Hx Hv. pose proof (source_well_formed _ Hm) as Hwf. pose proof (period_positive (scheme_of m)) as Hp.
  apply run_ind. intros t n Hinside Hnow Hbefore. rewrite (Hv t n Hinside).
  unfold fault_free_signal, signal_at. rewrite values_equation by assumption.
  apply (gate_signal_ext _ _ _ _ (of_bool (slow (t / p) n)) _
    (fun _ _ => of_bool (state_at ModelSet (source m) (fault_free slow) (t / p) n)) _ _ (proj1 Hwf n) Hnow).
  { intros Hin%in_input_nodes. now rewrite Hx. }
  intros start next Hgate. destruct t as [|t].
  { rewrite Nat.div_0_l by lia. cbn [state_at]. unfold initial_state. now rewrite Hgate. }
  unfold resetting, period_ends. rewrite Hresets, orb_false_r. pose proof (next_phase p t Hp) as Hnext.
  destruct (S (t mod p) =? p), Hnext as [_ ->]; rewrite (Hbefore t _ eq_refl) by eauto using next_inside;
    unfold fault_free_signal, signal_at.
  - cbn [state_at]. unfold next_state. rewrite Hgate.
    pose proof (values_definite ModelSet _ (state_at ModelSet (source m) (fault_free slow) (t / p))
      (fault_free slow (t / p)) Hwf (or_introl eq_refl) next) as [b ->]%definite_bool. now rewrite latch_bool.
  - now rewrite values_equation, Hgate.
Qed.

Lemma delivered_as_before v w slow s i :
  (forall t n, (n < size (source m))%N -> v t n = fault_free_signal (source m) slow (t / p) n) ->
  (forall t n, (n < size (hardened m))%N -> w t n = signal_at model (hardened m) s t n) ->
  outputs_delivered c v w i <->
  Forall2 (fun y ports => delivered (scheme_of m) (sample_right m s ports (fault_free_signal (source m) slow i y)) i)
    (outputs (source m)) (delivers m).
Proof.
  intros Hv Hw. pose proof (period_positive (scheme_of m)) as Hp.
  assert (Hsame : forall y ports t, In (y, ports) (combine (outputs (source m)) (delivers m)) ->
    ports_carry c w ports (v (p * i) y) t <-> sample_right m s ports (fault_free_signal (source m) slow i y) t).
  { intros y ports t Hin. rewrite Hv, Nat.mul_comm, Nat.div_mul by (lia || eapply Hm, in_combine_l, Hin).
    pose proof (fun a => ports_in_range _ Hm _ a (in_combine_r _ _ _ _ Hin)) as Hports.
    assert (Hinside : forall a, In a (port_list ports) ->
      (nth (N.to_nat a) (outputs (hardened m)) 0 < size (hardened m))%N).
    { intros a Ha%Hports. apply Hm, nth_In. lia. }
    unfold ports_carry, sample_right. destruct ports; now rewrite !Hw by (apply Hinside; cbn; auto). }
  unfold outputs_delivered. rewrite !Forall2_combine. apply and_iff_compat_l.
  split; intros Hall y ports Hin; generalize (Hall y ports Hin); apply delivered_impl; intros t; now apply Hsame.
Qed.

Lemma legal_as_before (s : storm) r :
  (forall t, inputs (s t) = inputs (r t) /\ choices (s t) = choices (r t) /\ hits (s t) = struck_in r t) ->
  legal_faults c (fun t => inputs (s t)) (fun t => hits (s t)) <->
  legal (masking_faults m) (masking_targets m) r /\ limited (spacing (masking_faults m)) s (hardened_limits c).
Proof. intros Hsame. now rewrite legal_faults_iff, (proj2 (proj2 Hextras)), Hpower, (same_legality s r Hsame). Qed.

(* Open cells and don't-cares may keep to what is written. *)
Theorem masked_masked2 : masked_within c -> masked2 c.
Proof.
  intros Hmasked x y u Hx Hy _. pose proof (period_positive (scheme_of m)) as Hp.
  assert (Hheld : forall t j, x t j = x (p * (t / p)) j).
  { intros t j. induction t as [|t IH]; [now rewrite Nat.div_0_l, Nat.mul_0_r by lia|].
    pose proof (next_phase p t Hp) as Hnext. pose proof (data_held _ _ Hx j t) as Hkept. unfold period_ends in Hkept.
    destruct (S (t mod p) =? p), Hnext as [Hphase Hperiod].
    - f_equal. apply Nat.div_exact; lia.
    - rewrite Hperiod, Hkept; now rewrite ?Hresets. }
  destruct (forced_run_exists c Hm x (fun _ _ => None)) as [v Hv]. exists v. split.
  { intros t n Hinside. destruct (Hv t n Hinside). auto. }
  intros struck choice w Hlegal Hw i _ _. right.
  set (s t := Event (y t) (hd_error (struck t)) (choice t)). set (slow i n := x (p * i) (position n input_list)).
  assert (Hstruck : forall t, struck t = struck_in s t).
  { intros t. pose proof (few_at_once _ _ _ Hlegal t) as Hone. rewrite (proj2 (proj2 Hextras)) in Hone.
    unfold struck_in. cbn [s fault]. destruct (struck t) as [|n [|]]; [reflexivity..|cbn in Hone; lia]. }
  apply (legal_as_before (fun t => Burst (s t) (struck t)) s) in Hlegal as [Hs Hlimits]; [|repeat split; apply Hstruck].
  apply (delivered_as_before v w slow s).
  - apply (source_as_before x); [intros; apply Hheld|apply Hv].
  - apply (hardened_as_before _ _ _ _ _ s Hw). auto.
  - apply (Hmasked slow s Hs).
    2: { revert Hlimits. apply Forall_impl. intros l. apply respects_fewer. intros t. now rewrite <- Hstruck. }
    intros n f Hin t. specialize (Hy n f t Hin). destruct f as [j| |]; try exact Hy.
    unfold slow. rewrite (position_nth _ j), <- Hheld; [exact Hy|apply input_nodes_distinct|].
    apply in_combine_r, (feeds_in_range _ Hm) in Hin. apply nth_error_nth'. lia.
Qed.

Theorem masked2_masked : hardened_limits c = [] -> open_cells c = [] -> dont_cares c = [] -> masked2 c -> masked m.
Proof.
  intros Hlimits Hopen Hfree Hmasked slow s Hs Hfed i. pose proof (period_positive (scheme_of m)) as Hp.
  set (x t j := slow (t / p) (nth (N.to_nat j) input_list 0%N)). set (y t := inputs (s t)).
  destruct (Hmasked x y (fun _ => false)) as (v & Hv & Hall).
  - split; rewrite ?Hresets; try easy. intros j t _ Hgoing. pose proof (next_phase p t Hp) as Hnext.
    unfold period_ends in Hgoing. rewrite Hgoing in Hnext. unfold x. now rewrite (proj2 Hnext).
  - intros n f t Hin. exact (Hfed n f Hin t).
  - intros tick t _. rewrite Hpower. lia.
  - destruct (hardened_run_exists c Hm y (fun _ => false) (struck_in s) (fun t => choices (s t))) as [w Hw].
    apply (delivered_as_before v w slow s).
    + apply (source_as_before x).
      * intros t n Hin. unfold x. now rewrite (nth_error_nth _ _ _ (nth_position _ _ Hin)).
      * intros t n Hinside. destruct (Hv t n Hinside) as [_ Hlogic]. rewrite Hopen, Hfree in Hlogic. cbn [In] in Hlogic.
        tauto.
    + apply (hardened_as_before _ _ _ _ _ s Hw). auto.
    + assert (Hlegal : legal_faults c y (struck_in s)).
      { apply (legal_as_before (fun t => single (s t)) s); now rewrite ?Hlimits. }
      destruct (Hall _ _ _ Hlegal Hw i) as [Halarmed|Hdelivered].
      * unfold owed, resetting. rewrite Hpower, Hresets. split; [lia|reflexivity].
      * now apply nothing_assumed.
      * now apply never_alarmed in Halarmed.
      * exact Hdelivered.
Qed.

End AtOnce.

Theorem version_1_is_special_case m v : holds2 (lift m) v <-> holds (Claim (OfMasking m) v).
Proof.
  assert (Hwf : well_formed_masking2 (lift m) <-> well_formed_masking m).
  { split; [intros Hwf; apply Hwf|]. intros Hm. split; cbn; try easy; [constructor| |now intros n [|]].
    now destruct (scheme_of m). }
  assert (Hsame : well_formed_masking m -> masked2 (lift m) <-> masked m).
  { intros Hm. split; [now apply (masked2_masked (lift m))|]. intros Hmasked.
    apply (masked_masked2 (lift m)); try easy. intros x s Hlegal Hfed _. now apply Hmasked. }
  unfold holds2, holds. destruct v; cbn [subject_of verdict_of decides]; tauto.
Qed.
