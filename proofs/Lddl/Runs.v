(* The runs of Netlist.v and the streams of Lddl.v, as runs of a system. *)
From Coq Require Import Streams Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Lddl.Wires Lddl.System.

Section Scenarios.
  Context {a b} (c : circuit) (outs : wires N b) (xs : nat -> wires bool a) (s : scenario).
  Hypothesis Houts : outputs c = to_list b outs.
  Hypothesis Hinputs : forall t, to_list a (xs t) = map (inputs (s t)) (input_nodes c).

  Definition observed (t : nat) : wires signal b := map_wires (signal_at ModelSet c s t) b outs.

  Lemma scenario_moves inputs_too risky t : (forall n, fault (s t) = Some n -> risky = true /\
    can_strike inputs_too c n) ->
    moves (netlist_system inputs_too a b c) risky (state_at ModelSet c s t) (xs t) (observed t)
      (state_at ModelSet c s (S t)).
  Proof. intros Hlegal. exists (s t). unfold observed. now rewrite to_list_map, Houts. Qed.

  Lemma scenario_runs_calmly : (forall t, fault (s t) = None) -> runs_calmly xs observed (netlist_system false a b c).
  Proof.
    intros Hcalm t. exists (state_at ModelSet c s t). induction t as [|t IH]; [easy|].
    eexists. split; [exact IH|]. apply scenario_moves. now rewrite Hcalm.
  Qed.

  Lemma scenario_runs inputs_too f (targets : N -> Prop) :
    legal f targets s -> (forall n, targets n -> can_strike inputs_too c n) ->
    runs xs observed (netlist_system inputs_too a b c) (N.to_nat (spacing f)).
  Proof.
    intros Hlegal Htargets t. set (k := N.to_nat (spacing f)).
    enough (exists wait, reaches xs observed (netlist_system inputs_too a b c) k t wait (state_at ModelSet c s t) /\
      forall later, t <= later -> fault (s later) <> None -> t + wait <= later) as (wait & ? & _) by eauto.
    induction t as [|t (wait & Hreach & Hwait)]; [exists 0; easy|]. destruct (fault (s t)) as [n|] eqn:Hfault.
    - destruct (Hlegal t n Hfault) as (Htarget & _ & Hnext). exists (k - 1). split.
      + exists true, wait. eexists. split; [exact Hreach|].
        split; [apply scenario_moves; rewrite Hfault; intros ? [= <-]; auto|].
        specialize (Hwait t (le_n t) ltac:(congruence)). lia.
      + intros later Hlater Hstruck. specialize (Hnext later Hlater Hstruck). lia.
    - exists (wait - 1). split.
      + exists false, wait. eexists. split; [exact Hreach|]. split; [apply scenario_moves; now rewrite Hfault|easy].
      + intros later Hlater Hstruck. specialize (Hwait later ltac:(lia) Hstruck). lia.
  Qed.
End Scenarios.

Section Streams.
  Context {a b} (C : circ a b) (xs : nat -> wires bool a) (ins : Stream (wires signal a)) (outs :
    Stream (wires signal b)).
  Hypothesis Hinputs : forall t, Str_nth t ins = signals a (xs t).

  Lemma eval_runs : eval C ins outs -> runs_calmly xs (fun t => Str_nth t outs) (term_system false C).
  Proof.
    intros Heval t. set (ys t := Str_nth t outs).
    enough (exists E, reaches_calmly xs ys (term_system false C) t E /\
      eval E (Str_nth_tl t ins) (Str_nth_tl t outs)) as (E & ? & _) by eauto.
    induction t as [|t (E & Hreach & Hrest)]; [now exists C|]. cbn [Str_nth_tl reaches_calmly moves term_system].
    unfold at_most_one. rewrite <- !tl_nth_tl, <- Hinputs. change (ys t) with (Str_nth t outs). unfold Str_nth.
    destruct Hrest. eauto 6.
  Qed.

  Lemma setk_eval_runs inputs_too k counter :
    setk_eval inputs_too k counter C ins outs -> runs xs (fun t => Str_nth t outs) (term_system inputs_too C) k.
  Proof.
    intros Heval t. set (ys t := Str_nth t outs).
    enough (exists wait E, reaches xs ys (term_system inputs_too C) k t wait E /\
      setk_eval inputs_too k wait E (Str_nth_tl t ins) (Str_nth_tl t outs)) as (wait & E & ? & _) by eauto.
    induction t as [|t (wait & E & Hreach & Hrest)]; [now exists counter, C|].
    cbn [Str_nth_tl reaches moves term_system].
    unfold at_most_one. rewrite <- !tl_nth_tl, <- Hinputs. change (ys t) with (Str_nth t outs). unfold Str_nth.
    destruct Hrest; do 2 eexists; (split; [|eassumption]); [exists false|exists true..]; do 2 eexists;
      (split; [exact Hreach|]); eauto 9.
  Qed.
End Streams.
