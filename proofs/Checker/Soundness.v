(* The main theorems: if the checker accepts a certificate, its claim holds. *)
From Coq Require Import Bool NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Check Checker.WellFormedProof Checker.MonitorProof
  Checker.DeadProof Checker.ProgramProof Checker.TraceProof Checker.StatesProof Checker.TwinRunsProof
  Checker.ClausesProof Transform.ComparisonSound.
From Ftx Require Import Checker.Evidence2 Checker.Check2 Checker.WellFormed2 Checker.WellFormed2Proof Checker.Lift
  Checker.ResolveProof Checker.PowerUpProof Checker.RunProof.

Lemma check_safety_sound whole dead proof u :
  well_formed_problem whole -> check_safety whole dead proof = Ok u -> safe whole.
Proof.
  unfold check_safety. intros Hwf H. passed H as live Hpruned. passed H as p Hp.
  destruct (prune_sound _ _ _ Hwf Hpruned) as (Hlive & Hfaults & Henough). apply Henough.
  apply (compile_sound _ _ Hlive) in Hp. rewrite <- Hfaults in H. destruct live as [f c], proof.
  - exact (check_states_sound _ _ _ Hp _ _ H).
  - exact (check_twin_runs_sound _ _ _ _ _ Hp H).
  - exact (check_invariant_sound _ _ _ _ _ Hp H).
Qed.

Lemma problem_in_sound s p : problem_in s = Ok p ->
  well_formed_problem p /\ forall v, decides v (safe p) -> holds (Claim s v).
Proof.
  unfold problem_in. intros H. passed H as found Hfound. passed H as u Hwf. injection H as ->.
  apply check_problem_sound in Hwf. split; [exact Hwf|]. intros v Hverdict.
  destruct s as [m|given]; [|injection Hfound as ->; now split]. passed Hfound as checked Hm. injection Hfound as <-.
  apply check_masking_sound in Hm. split; [exact Hm|]. destruct Hwf as (_ & Hcircuit & _), v; [now apply safe_masked|].
  intros Hmasked. now apply Hverdict, masked_safe.
Qed.

Theorem check_sound (c : claim) (e : evidence) : check c e = Ok tt -> holds c.
Proof.
  destruct c as [s v]. unfold check. cbn [subject_of verdict_of]. intros H. destruct v, e; try discriminate.
  - destruct s as [m|]; [|discriminate]. passed H as u Hwf. apply check_masking_sound in Hwf.
    exact (conj Hwf (check_transform_sound _ _ Hwf H)).
  - passed H as p Hp. destruct (problem_in_sound _ _ Hp) as [Hwf Hdecides].
    exact (Hdecides Masked (check_safety_sound _ _ _ _ Hwf H)).
  - passed H as p Hp. destruct (problem_in_sound _ _ Hp) as [Hwf Hdecides].
    exact (Hdecides NotMasked (check_trace_sound _ _ _ Hwf H)).
Qed.

(** * Version 2 *)

Lemma starts_at_once_eq c : starts_at_once c = true -> resets c = nil /\ power_time c = 0%N /\ unknown c = nil.
Proof. intros [[Hresets Hpower%N.eqb_eq]%andb_prop Hunknown]%andb_prop. auto using is_empty_eq. Qed.

Lemma reduce_sound c u resolved follows goal : check_masking2 c = Ok u -> reduce c resolved follows = Ok goal ->
  holds (Claim goal Masked) -> masked2 c.
Proof.
  unfold reduce. intros Hchecked H Hgoal. passed H as final Hfinal.
  assert (Hreduced : (well_formed_masking2 final /\ extras_of final = no_extras) /\ (masked2 final -> masked2 c)).
  { destruct resolved as [r|]; [|injection Hfinal as <-; eauto using check_masking2_sound].
    passed Hfinal as new Hnew. passed Hfinal as checked Hagain. injection Hfinal as <-.
    eauto using check_masking2_sound, resolve_sound. }
  destruct Hreduced as [[Hc Hextras] Henough]. apply Henough. destruct (_ && _) eqn:Hplain.
  - injection H as <-. apply andb_prop in Hplain as [(Hresets & Hpower & Hunknown)%starts_at_once_eq _].
    destruct Hgoal. now apply masked_masked2.
  - required H as Hsmall. passed H as checked Hfollows. injection H as <-. destruct Hgoal as [(_ & Hcircuit & _) Hsafe].
    exact (safe_masked2 final follows Hc (check_follows_sound _ _ _ Hfollows) Hextras Hcircuit Hsafe).
Qed.

Theorem check2_sound (c : masking2) (v : verdict) (e : evidence2) : check2 c v e = Ok tt -> holds2 c v.
Proof.
  unfold check2. intros H. passed H as u Hchecked. destruct (check_masking2_sound _ _ Hchecked) as [Hc Hextras].
  split; [exact Hc|]. destruct v, e as [resolved follows rest|start cycles]; try discriminate.
  - passed H as goal Hgoal. apply (reduce_sound _ _ _ _ _ Hchecked Hgoal), (check_sound _ rest).
    now destruct goal, rest.
  - destruct rest; try discriminate. required H as Hbare. required H as Hplain. apply check_sound in H as [Hm Hrefuted].
    apply andb_prop in Hplain as [(Hresets & Hpower & Hunknown)%starts_at_once_eq [Hopen Hfree]%andb_prop].
    intros Hmasked. apply Hrefuted, masked2_masked; auto using is_empty_eq.
  - exact (check_run_sound _ _ _ Hc Hextras _ H).
Qed.
