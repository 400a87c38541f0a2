(* The theorems bite: their hypotheses can be met, and their bounds cannot be lowered. *)
From Coq Require Import Streams Bool List PeanoNat NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Checker.Lists.
From Ftx Require Import Lddl.Wires Lddl.Comb Lddl.Machine Lddl.Flatten.
From Ftx Require Import Transform.Tmr Transform.Ttr Transform.Dtr Transform.Claims.
Import ListNotations.

(** * Every term has runs, with faults too *)

Fixpoint one_step {a b} (C : circ a b) : wires signal a -> wires signal b * circ a b :=
  match C with
  | Atom G => fun v => (meaning G v, Atom G)
  | Seq C D => fun u => let l := one_step C u in let r := one_step D (fst l) in (fst r, Seq (snd l) (snd r))
  | Par C D => fun v => let l := one_step C (fst v) in let r :=
    one_step D (snd v) in ((fst l, fst r), Par (snd l) (snd r))
  | Loop s x C => fun v => let r := one_step C (v, signals s x) in (fst (fst r), Loop s (bits s (snd (fst r))) (snd r))
  end.

Lemma step_one_step {a b} (C : circ a b) : forall v, step C v (fst (one_step C v)) (snd (one_step C v)).
Proof.
  induction C; intros v; [constructor|exact (StepSeq _ _ _ _ _ _ _ _ _ _ (IHC1 _) (IHC2 _))|destruct v; constructor;
    auto|].
  econstructor; [|apply latches_bits]. cbn. now rewrite <- surjective_pairing.
Qed.

CoFixpoint outputs_on {a b} (C : circ a b) (ins : Stream (wires signal a)) : Stream (wires signal b) :=
  let r := one_step C (Streams.hd ins) in Cons (fst r) (outputs_on (snd r) (Streams.tl ins)).

Theorem every_term_runs a b (C : circ a b) ins :
  exists outs, eval C ins outs /\ forall inputs_too k counter, setk_eval inputs_too k counter C ins outs.
Proof.
  exists (outputs_on C ins). split; [|intros inputs_too k]; revert C ins; cofix rest; intros C [v ins]; intros;
    rewrite (unfold_Stream (outputs_on _ _)); [eapply Eval|eapply SetN]; apply step_one_step || apply rest.
Qed.

Lemma glitch_somewhere s : place s -> forall v, exists w, glitch_one s v w.
Proof.
  induction s as [| |a IHa b IHb]; [easy|now exists Glitch|]. intros [p|p] [u v].
  - destruct (IHa p u) as [w ?]. exists (w, v). now left.
  - destruct (IHb p v) as [w ?]. exists (u, w). now right.
Qed.

Lemma some_stepg {a b} (C : circ a b) : has_site C -> forall v, exists w C', stepg C v w C'.
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD|a b s x C IHC]; intros Hsite v.
  - enough (exists w, struck_meaning G v w) as [w ?] by (do 2 eexists; constructor; eassumption).
    destruct G; try easy; [now exists Glitch..|]. destruct Hsite as (g & (before & after & ->)%in_split & Hsite). cbn.
    eauto 7.
  - destruct Hsite as [Hsite|Hsite]; [destruct (IHC Hsite v) as (? & ? & ?)|destruct (IHD Hsite (fst (one_step C v)))
      as (? & ? & ?)];
      do 2 eexists; [eapply StruckSeqL|eapply StruckSeqR]; eassumption || apply step_one_step.
  - destruct v as [u v], Hsite as [Hsite|Hsite];
      [destruct (IHC Hsite u) as (? & ? & ?)|destruct (IHD Hsite v) as (? & ? & ?)];
      eexists (_, _), _; [eapply StruckParL|eapply StruckParR]; eassumption || apply step_one_step.
  - destruct Hsite as [[p]|Hsite].
    + destruct (glitch_somewhere s p (signals s x)) as [hit Hhit]. pose proof (step_one_step C (v, hit)) as Hstep.
      destruct (fst (one_step _ _)). do 2 eexists. eapply StruckLoopM; eauto using latches_bits.
    + destruct (IHC Hsite (v, signals s x)) as ([] & ? & ?). do 2 eexists. eapply StruckLoopC; eauto using latches_bits.
Qed.

Theorem every_term_is_struck a b (C : circ a b) v ins k : has_site C ->
  exists w C' outs, stepg C v w C' /\ setk_eval false k 0 C (Cons v ins) (Cons w outs).
Proof.
  intros Hsite. destruct (some_stepg C Hsite v) as (w & C' & Hstep), (every_term_runs _ _ C' ins) as (outs & _ & Hrest).
  exists w, C', outs. split; [easy|]. eapply SetG; eauto.
Qed.

(** * Every claim has runs: for any input stream, with a fault at any target in any cycle *)

Theorem every_claim_has_runs s inputs_too k a b (C : circ a b) (T : circ (in_bus s a) (out_bus s b)) x n cycle :
  let c := netlist_claim s inputs_too k a b (flatten C) (flatten T) in masking_targets c n ->
  exists run, legal (masking_faults c) (masking_targets c) run /\ fed c x run /\ fault (run cycle) = Some n.
Proof.
  intros c Htarget. set (held t := copy_inputs s a (source_inputs x (t / period s))).
  exists (fun t => Event (fun n => nth (N.to_nat (n - 1)) (to_list _ (held t)) false)
                         (if t =? cycle then Some n else None) (fun _ => false)).
  split; [|split; [|cbn; now rewrite Nat.eqb_refl]].
  - intros t hit. cbn [fault]. destruct (Nat.eqb_spec t cycle) as [->|]; intros [= <-]. split; [easy|].
    split; [apply N.le_0_l|].
    intros later Hlater. destruct (Nat.eqb_spec later cycle); [lia|easy].
  - apply fed_iff. intros t. apply wires_ext. intros p. unfold input_numbers. rewrite get_map, get_number. cbn [inputs].
    now rewrite N.add_comm, N.add_sub, nth_to_list.
Qed.

(** * Runs that break weaker claims *)

(* Two cells that count 10, 11, 01, 00 while the input is 1. *)
Definition counter : circ Wire Wire :=
  Loop (a := Wire) (b := Wire) (Wire ** Wire) (true, false)
    (Atom (Logic (Wire ** (Wire ** Wire)) (Wire ** (Wire ** Wire))
       [LNot true 2; LAnd true 3 0; LNot true 0; LAnd true 5 2; LOr true 4 6] (7, (7, 1))%N)).

(* A transient: its cycle, its node, and what the cells that it reaches latch. *)
Definition transient : Type := nat * N * bool.

(* All inputs are 1. *)
Definition scripted (script : list transient) : scenario := fun t =>
  match find (fun '(cycle, _, _) => cycle =? t) script with
  | Some (_, n, latched) => Event (fun _ => true) (Some n) (fun _ => latched)
  | None => Event (fun _ => true) None (fun _ => false)
  end.

Definition allowed (c : circuit) (k : N) (script : list transient) : bool :=
  forallb (fun '(t, n, _) => is_site (node_at c n) &&
    forallb (fun '(later, _, _) => (later <=? t) || (t + N.to_nat k <=? later)) script) script.

Lemma broken_by script i y s k source hardened :
  let c := netlist_claim s false k Wire Wire source hardened in
  allowed hardened k script = true -> outputs source = [y] ->
  ~ delivered s (sample_right c (scripted script) (ports_of s 1 0) (fault_free_signal source (fun _ _ => true) i y)) i
    ->
  ~ masked c.
Proof.
  intros c Hallowed Houtputs Hlost Hmasked. unfold allowed in Hallowed. rewrite forallb_forall in Hallowed.
  assert (Hscript : forall t n, fault (scripted script t) = Some n -> exists latched, In (t, n, latched) script).
  { intros t n. unfold scripted. destruct (find _ _) as [[[cycle hit] latched]|] eqn:Hfind; intros [= ->].
    apply find_some in Hfind as [Hin ->%Nat.eqb_eq]. eauto. }
  unshelve epose proof (Hmasked (fun _ _ => true) (scripted script) _ _ i) as Hdelivered.
  3: { cbn [c netlist_claim Masking.source] in Hdelivered. rewrite Houtputs in Hdelivered. now inversion Hdelivered. }
  - intros t n [latched [Hsite Hspaced]%Hallowed%andb_prop]%Hscript. split; [repeat split; auto|].
    split; [apply N.le_0_l|].
    intros later Hlater Hstruck. destruct (fault (scripted script later)) eqn:Hfault; [|easy].
    apply Hscript in Hfault as [? Hin].
    apply (proj1 (forallb_forall _ _) Hspaced) in Hin. rewrite orb_true_iff, !Nat.leb_le in Hin. cbn. lia.
  - intros n f (j & <- & _)%in_combine_r%in_map_iff t. unfold scripted. now destruct (find _ _) as [[[]]|].
Qed.

(* The script loses the output of source cycle [i]. *)
Ltac run_script script i :=
  apply (broken_by script i 8%N); [vm_compute; reflexivity..|vm_compute; intuition discriminate].

Theorem unhardened_fails :
  ~ masked (netlist_claim Plain false 1000 Wire Wire (flatten counter) (flatten counter)).
Proof. run_script [(0, 8%N, false)] 0. Qed.

Theorem tmr_fails_at_1 :
  ~ masked (netlist_claim Tmr false 1 Wire Wire (flatten counter) (flatten (tmr counter))).
Proof. run_script [(0, 14%N, false); (1, 7%N, false)] 1. Qed.

Theorem ttr_fails_at_3 :
  ~ masked (netlist_claim Ttr false 3 Wire Wire (flatten counter) (flatten (ttr counter))).
Proof. run_script [(0, 98%N, false); (3, 8%N, false)] 2. Qed.

Theorem dtr_fails_at_8 :
  ~ masked (netlist_claim Dtr false 8 Wire Wire (flatten counter) (flatten (dtr counter))).
Proof. run_script [(2, 16%N, false); (10, 16%N, true)] 4. Qed.

(* A single false alarm in cycle 0 rolls back to a checkpoint that was never taken. *)
Theorem dtr_fails_from_state_0 :
  ~ masked (netlist_claim Dtr false 1000 Wire Wire (flatten counter) (flatten (dtr_from state_0 counter))).
Proof. run_script [(0, 16%N, true)] 0. Qed.

(** * Delivering each wire is less than delivering the bus *)

Definition fork : circ Wire (Wire ** Wire) := Atom FORK.

(* Three copies of [fork] with one gate, which drives the first output of copy 0 and the second output of copy 1. *)
Definition crossed_gate : atom (triple Wire ** Empty) (triple (Wire ** Wire) ** Empty) :=
  Logic (triple Wire ** Empty) (triple (Wire ** Wire) ** Empty) [LOr true 0 0] ((3, 0), (1, 3), (2, 2), tt)%N.

Definition crossed : circ (triple Wire) (triple (Wire ** Wire)) := machine_term (Machine Empty tt crossed_gate).

Lemma crossed_masks_wires k : term_masks Tmr false k fork crossed.
Proof.
  apply stream_form. intros xs ys Hruns i p.
  destruct (Hruns (S i)) as (_ & q' & risky & _ & q & _ & (n & ? & v & Hfew & Hinput & Hcycle) & _).
  destruct Hcycle as (? & j & seen & next & _ & Hbody & _ & ->).
  assert (n <= 1 /\ j <= 1) as [Hn Hj] by (destruct risky; cbn in Hfew; lia).
  apply goes_numbered in Hinput as (f & -> & [->|[_ [[=] _]%probe_hits]]); [|easy].
  apply goes_numbered in Hbody as (f & Houts%(f_equal fst) & _); [|easy].
  cbn [fst period] in Houts. rewrite Nat.div_1_r in Houts. unfold delivered. rewrite Houts. clear.
  destruct p as [[]|[]]; cbn; unfold two_of; destruct (xs i); auto.
Qed.

(* A glitch at the gate spoils copies 0 and 1, each on another wire. *)
Lemma crossed_loses_bus k : ~ term_masks_buses Tmr false k fork crossed.
Proof.
  set (ones := (One, One, One)). set (spoilt := ((Glitch, One), (One, Glitch), (One, One))).
  assert (Hconst : forall A (x : A) t, Str_nth t (const x) = x) by now induction t.
  assert (Hstruck : stepg crossed ones spoilt crossed).
  { apply StruckLoopC with (next := tt); [|intros []]. apply StruckAtom. now exists [], (LOr true 0 0), []. }
  destruct (every_term_runs _ _ fork (const One)) as (outs & Heval & _).
  destruct (every_term_runs _ _ crossed (const ones)) as (rest & _ & Hrest). intros Hbuses.
  enough (carries_bus Tmr _ (Str_nth 0 outs) spoilt) as [[]|[[]|[]]] by congruence.
  apply (Hbuses (fun _ => true) (const One) outs (Cons ones (const ones)) (Cons spoilt rest) 0) with (i := 0).
  - apply Hconst.
  - intros [|t]; [reflexivity|exact (Hconst _ ones t)].
  - exact Heval.
  - exact (SetG _ _ _ _ _ _ _ _ Hstruck (Hrest _ _ _)).
Qed.

Theorem buses_demand_more k : term_masks Tmr false k fork crossed /\ ~ term_masks_buses Tmr false k fork crossed.
Proof. split; [apply crossed_masks_wires|apply crossed_loses_bus]. Qed.
