(* From [protects] to the two forms of masking: that of certificates, on netlists, and the paper's, on streams. *)
From Coq Require Import Streams Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Checker.Lists.
From Ftx Require Import Lddl.Wires Lddl.System Lddl.Machine Lddl.Flatten Lddl.Flattening Lddl.Runs Transform.Protection.
Import ListNotations.
Local Open Scope N_scope.

Definition machine_claim s inputs_too k {a b} (m : machine a b) (h : machine (in_bus s a) (out_bus s b)) : masking :=
  netlist_claim s inputs_too k a b (flatten_machine m) (flatten_machine h).

Lemma delivered_weaken s (P Q : nat -> Prop) i : (forall t, P t -> Q t) -> delivered s P i -> delivered s Q i.
Proof. destruct s; cbn; unfold two_of; intuition. Qed.

Lemma Forall2_wires {A B A'} (R : A -> B -> Prop) b (v : wires A b) (f : A' -> B) (w : wires A' b) :
  Forall2 R (to_list b v) (map f (to_list b w)) <-> forall p, R (get b v p) (f (get b w p)).
Proof.
  split.
  - intros Hall p. rewrite <- (nth_to_list b v p (get b v p)), <- (nth_to_list b w p (get b w p)), <- (map_nth f).
    apply Forall2_combine in Hall as [Hlength Hall]. apply Hall. rewrite <- combine_nth by easy. apply nth_In.
    rewrite combine_length, <- Hlength, to_list_length. pose proof (offset_bound b p). lia.
  - intros Hall. rewrite !to_list_places, map_map. apply Forall2_map_left, Forall2_map_right. auto.
Qed.

Section Claims.
  Context (s : scheme) (inputs_too : bool) (k : N) {a b} (m : machine a b) (h : machine (in_bus s a) (out_bus s b)).

  Definition source_inputs (x : nat -> N -> bool) (i : nat) : wires bool a := map_wires (x i) a (input_numbers a).

  Lemma fed_iff x run : fed (machine_claim s inputs_too k m h) x run <->
    forall t, copy_inputs s a (source_inputs x (Nat.div t (period s))) = map_wires (inputs (run t)) _ (input_numbers _).
  Proof.
    unfold fed. cbn [machine_claim netlist_claim source hardened feeds scheme_of].
    rewrite (flat_inputs _ (flatten_faithful m)), (flat_inputs _ (flatten_faithful h)).
    assert (Hcopy : forall i p, get _ (copy_inputs s a (source_inputs x i)) p =
      x i (nth (N.to_nat (get _ (copy_inputs s a (number a 0)) p)) (to_list a (input_numbers a)) 0)).
    { intros i. unfold source_inputs. destruct s; [|intros [[p|p]|p]|..]; intros;
        cbn [copy_inputs in_bus triple get fst snd];
        now rewrite get_map, (get_number a 0), N.add_0_l, nth_to_list. }
    split.
    - intros Hfed t. apply wires_ext. intros p. rewrite get_map, Hcopy. symmetry.
      refine (proj1 (Forall2_wires _ _ _ FromSource _) (proj2 (Forall2_combine _ _ _) (conj _ Hfed)) p t).
      now rewrite map_length, !to_list_length.
    - intros Hsame. refine (proj2 (proj1 (Forall2_combine _ _ _) _)). apply Forall2_wires. intros p t.
      now rewrite <- Hcopy, Hsame, get_map.
  Qed.

  Theorem machine_masked : protects s inputs_too (N.to_nat k) m h ->
  masked (machine_claim s inputs_too k m h).
  Proof.
    intros Hprotects x run Hlegal Hfed i. rewrite fed_iff in Hfed.
    destruct (flatten_faithful m) as [_ Hinputs [outs Houts] Hrefines _].
    destruct (flatten_faithful h) as [_ Hinputs' [outs' Houts'] Hrefines' _].
    assert (Hsource : observed (flatten_machine m) outs (fault_free x) i = signals b (output_in m (source_inputs x) i)).
    { apply calm_machine, (refines_runs_calmly _ _ _ _ (Hrefines false)), scenario_runs_calmly; [easy| |easy].
      intros t. rewrite Hinputs. apply to_list_map. }
    cbn [machine_claim netlist_claim source delivers scheme_of]. rewrite Houts. apply Forall2_wires. intros p.
    apply (f_equal (fun v => get b v p)) in Hsource. unfold observed in Hsource.
    rewrite get_map, get_signals in Hsource.
    unfold fault_free_signal. rewrite Hsource, get_number. eapply delivered_weaken.
    2: { apply (Hprotects (source_inputs x) (observed (flatten_machine h) outs' run)) with (p := p).
         apply (refines_runs _ _ _ _ _ (Hrefines' inputs_too)).
         apply (scenario_runs _ _ _ _ Houts') with (2 := Hlegal); [|now intros n [? _]].
         intros t. now rewrite Hinputs', Hfed, to_list_map. }
    intros t. unfold sample_right, observed. cbn [machine_claim netlist_claim hardened masking_faults fault_model].
    rewrite Houts'. generalize (signal_at ModelSet (flatten_machine h) run t). intros value. clear.
    destruct s; cbn [carries ports_of out_bus triple map_wires]; rewrite !get_map, N.add_0_l.
    1, 3: now rewrite nth_to_list.
    all: pose proof (fun p => nth_to_list (triple b) outs' p 0) as Hnth.
    all: generalize (Hnth (inl (inl p))), (Hnth (inl (inr p))), (Hnth (inr p)); cbn [triple offset width]; now intros ->
      -> ->.
  Qed.
End Claims.

Lemma hoisted_protects s inputs_too k {a b} (m : machine a b) h :
  protects s inputs_too k m h -> protects s inputs_too k m (hoist (machine_term h)).
Proof.
  intros Hprotects xs ys Hruns. apply Hprotects. revert Hruns. apply refines_runs.
  exact (refines_trans _ _ _ (hoisted_refines_term _ _) (machine_term_refines _ _)).
Qed.

Theorem netlist_form s inputs_too k {a b} (C : circ a b) h :
  protects s inputs_too (N.to_nat k) (hoist C) h ->
  masked (netlist_claim s inputs_too k a b (flatten C) (flatten (machine_term h))).
Proof. intros Hprotects%hoisted_protects. exact (machine_masked _ _ _ _ _ Hprotects). Qed.

Lemma streams_as_runs s inputs_too k {a b} (C : circ a b) h :
  in_every_run s inputs_too k C (machine_term h) (fun outs hardened_outs => exists xs,
    (forall i, Str_nth i outs = signals b (output_in (hoist C) xs i)) /\
    responds s inputs_too k h xs (fun t => Str_nth t hardened_outs)).
Proof.
  intros x ins outs ins' outs' counter Hins Hins' Heval Hfaulty. exists x.
  apply (eval_runs _ _ _ _ Hins), (refines_runs_calmly _ _ _ _ (term_refines_hoisted _ _)) in Heval.
  split; [exact (calm_machine _ _ _ Heval)|].
  exact (refines_runs _ _ _ _ _ (machine_term_refines _ _) (setk_eval_runs _ _ _ _ Hins' _ _ _ Hfaulty)).
Qed.

Lemma in_every_run_weaken s inputs_too k {a b} (C : circ a b) T (P Q : _ -> _ -> Prop) :
  in_every_run s inputs_too k C T P -> (forall outs outs', P outs outs' -> Q outs outs') ->
  in_every_run s inputs_too k C T Q.
Proof. unfold in_every_run. eauto. Qed.

Theorem stream_form s inputs_too k {a b} (C : circ a b) h :
  protects s inputs_too k (hoist C) h -> term_masks s inputs_too k C (machine_term h).
Proof.
  intros Hprotects. eapply in_every_run_weaken; [apply streams_as_runs|]. intros outs outs' (xs & Houts & Hruns) i p.
  rewrite Houts, get_signals. apply (Hprotects _ _ Hruns).
Qed.

Theorem bus_form s inputs_too k {a b} (C : circ a b) h :
  protects_buses s inputs_too k (hoist C) h -> term_masks_buses s inputs_too k C (machine_term h).
Proof.
  intros Hprotects. eapply in_every_run_weaken; [apply streams_as_runs|]. intros outs outs' (xs & Houts & Hruns) i.
  rewrite Houts. apply (Hprotects _ _ Hruns).
Qed.
