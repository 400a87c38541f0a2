(* Masking transients implies masking flips and upsets; masking at k implies masking at any larger k; delivering a
   whole bus implies delivering each wire. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Checker.Lists Checker.Semantics.
From Ftx Require Import Transform.Protection Transform.Claims.
Local Open Scope N_scope.

Lemma legal_weaken f f' (targets targets' : N -> Prop) s s' :
  legal f targets s -> spacing f' <= spacing f -> quiet f' <= quiet f ->
  (forall t n', fault (s' t) = Some n' -> exists n, fault (s t) = Some n /\ (targets n -> targets' n')) ->
  legal f' targets' s'.
Proof.
  intros Hlegal Hspacing Hquiet Hfaults t n' (n & (Htarget & ? & Hnext)%Hlegal & Hsame)%Hfaults.
  repeat split; [auto|lia|]. intros later Hlater Hstruck. destruct (fault (s' later)) eqn:Hfault; [|easy].
  apply Hfaults in Hfault as (? & ? & _). specialize (Hnext later Hlater ltac:(congruence)). lia.
Qed.

Theorem masked_at_larger_k c model k quiet k' quiet' : k <= k' -> quiet <= quiet' ->
  masked (under (Faults model k quiet) c) -> masked (under (Faults model k' quiet') c).
Proof. intros Hk Hquiet Hmasked x s Hlegal. apply Hmasked, (legal_weaken _ _ _ _ _ _ Hlegal); eauto. Qed.

Lemma claim_at_larger_k s inputs_too k k' a b source hardened : k <= k' ->
  masked (netlist_claim s inputs_too k a b source hardened) ->
    masked (netlist_claim s inputs_too k' a b source hardened).
Proof.
  intros Hk. exact (masked_at_larger_k (netlist_claim s inputs_too k a b _ _) ModelSet k 0 k' 0 Hk (N.le_refl 0)).
Qed.

Lemma setk_eval_less inputs_too k k' a b : (k <= k')%nat -> forall n n' (C : circ a b) ins outs, (n <= n')%nat ->
  setk_eval inputs_too k' n' C ins outs -> setk_eval inputs_too k n C ins outs.
Proof.
  intros Hk. cofix rest. intros n n' C ins outs Hn Heval. destruct Heval; [eapply SetN|destruct n; [|exfalso; lia]..];
    [| |eapply SetG|eapply SetI]; try eassumption; eapply rest; try eassumption; lia.
Qed.

Lemma runs_at_larger_k s inputs_too k k' a b (C : circ a b) T related : (k <= k')%nat ->
  in_every_run s inputs_too k C T related -> in_every_run s inputs_too k' C T related.
Proof. intros Hk Hmasks x ins outs ins' outs' n ? ? ? Hfaulty%(setk_eval_less _ _ _ _ _ Hk n); eauto. Qed.

Theorem buses_subsume s inputs_too k a b (C : circ a b) T :
  term_masks_buses s inputs_too k C T -> term_masks s inputs_too k C T.
Proof.
  intros Hbuses. eapply in_every_run_weaken; [exact Hbuses|]. intros outs outs' Hwhole i p.
  apply delivered_each_wire, Hwhole.
Qed.

(* A transient can imitate any fault: each cell that it reaches latches what that fault would leave there. *)
Definition imitation (model : model) (c : circuit) (s : scenario) : scenario :=
  fun t => Event (inputs (s t)) (fault (s t)) (state_at model c s (S t)).

Definition blurs (x y : signal) : Prop := x = Glitch \/ x = y.

Lemma imitation_blurs model c s : well_formed_circuit c ->
  forall t n, blurs (signal_at ModelSet c (imitation model c s) t n) (signal_at model c s t n).
Proof.
  intros Hwf.
  assert (Hcycle : forall t, (forall n, state_at ModelSet c (imitation model c s) t n = state_at model c s t n) ->
    forall n, blurs (signal_at ModelSet c (imitation model c s) t n) (signal_at model c s t n)).
  { unfold signal_at. intros t Hstate n. induction n as [n IH] using (well_founded_ind N.lt_wf_0).
    destruct (N.lt_ge_cases n (size c)); [|right; now rewrite !values_outside].
    rewrite !(values_equation _ _ _ _ n) by easy. unfold after_fault. cbn [imitation fault].
    match goal with |- blurs (match _ with Some _ => _ | None => ?x end) (match _ with Some _ => _ | None => ?y end) =>
      enough (blurs x y) by (destruct (fault (s t)) as [hit|]; [destruct (hit =? n); [now left|]|]; easy) end.
    pose proof (proj1 Hwf n) as Horder. unfold blurs in *.
    destruct (gate_at c n) as [| | |a|a|a b|a b]; cbn [gate_value well_formed_gate] in *; rewrite ?Hstate; auto.
    1: destruct (IH a Horder) as [-> | ->]; auto.
    all: destruct (IH a (proj1 Horder)) as [-> | ->], (IH b (proj2 Horder)) as [-> | ->];
      destruct (values model c _ _ a), (values model c _ _ b); auto. }
  intros t. apply Hcycle. induction t as [|t IH]; [easy|]. intros n. cbn [state_at imitation].
  unfold next_state at 1. cbn [choices imitation state_at]. unfold next_state.
  destruct (gate_at c n) as [| |start next| | | |]; try easy.
  destruct (Hcycle t IH next) as [Hsame|Hsame]; unfold signal_at in Hsame; rewrite Hsame; [easy|].
  now destruct (values model c _ _ next).
Qed.

Theorem set_subsumes c model k quiet : well_formed_circuit (source c) -> well_formed_circuit (hardened c) ->
  masked (under (Faults ModelSet k quiet) c) -> masked (under (Faults model k quiet) c).
Proof.
  intros Hsource Hhardened Hmasked x s Hlegal Hfed i. eapply Forall2_weaken.
  - apply (Hmasked x (imitation model (hardened c) s)); [|exact Hfed].
    apply (legal_weaken _ _ _ _ _ _ Hlegal); try easy. intros t n Hfault. exists n. split; [easy|].
    now intros (? & ? & _).
  - intros y p _. apply delivered_weaken. intros t. unfold sample_right.
    cbn [under masking_faults fault_model source hardened].
    assert (Hright : forall n, signal_at ModelSet (hardened c) (imitation model (hardened c) s) t n =
      fault_free_signal (source c) x i y -> signal_at model (hardened c) s t n = fault_free_signal (source c) x i y).
    { intros n Hvalue. destruct (imitation_blurs model _ s Hhardened t n) as [Hglitch| <-]; [|easy].
      rewrite Hvalue in Hglitch. apply values_definite in Hglitch; [easy..|now left]. }
    unfold two_of. destruct p; intuition.
Qed.
