(* The main theorems: if the checker accepts a certificate, its claim holds. *)
From Coq Require Import Bool NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Check Checker.WellFormedProof Checker.MonitorProof
  Checker.DeadProof Checker.AuxiliaryProof Checker.ProgramProof Checker.TraceProof Checker.StatesProof
  Checker.TwinRunsProof Checker.ClausesProof Transform.ComparisonSound.
From Ftx Require Import Checker.Evidence2 Checker.Check2 Checker.WellFormed2 Checker.WellFormed2Proof
  Checker.LimitsProof Checker.Clocks Checker.ClocksProof Checker.Lift Checker.ResolveProof Checker.PowerUpProof
  Checker.RunProof.

Lemma check_safety_sound at_once limits whole dead auxiliary proof u : well_formed_problem whole ->
  check_safety at_once limits whole dead auxiliary proof = Ok u -> safe_within at_once limits whole.
Proof.
  unfold check_safety. intros Hwf H. passed H as live Hpruned. passed H as larger Hadded. passed H as p Hp.
  destruct (prune_sound at_once limits _ _ _ Hwf Hpruned) as (Hlive & Hfaults & Henough). apply Henough.
  destruct (add_auxiliary_sound at_once limits _ _ _ Hlive Hadded) as (Hlarger & Hsame & Hsuffices). apply Hsuffices.
  apply (compile_sound _ _ Hlarger) in Hp. rewrite <- Hfaults, <- Hsame in H. destruct larger as [f c], proof.
  - required H as Hsingle. apply N.eqb_eq in Hsingle as ->.
    exact (safe_within_any _ _ (check_states_sound _ _ _ Hp _ _ H)).
  - exact (check_twin_runs_sound _ _ _ _ _ _ _ Hp H).
  - exact (check_invariant_sound _ _ _ _ _ _ _ Hp H).
Qed.

Lemma problem_in_eq s p : problem_in s = Ok p ->
  p = match s with OfMasking m => Monitor.problem_of m | OfProblem given => given end /\ well_formed_problem p.
Proof.
  unfold problem_in. intros H. passed H as found Hfound. passed H as u Hwf. injection H as ->.
  split; [|now apply check_problem_sound in Hwf]. destruct s; [passed Hfound as checked Hm|]; congruence.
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
    exact (Hdecides Masked (safe_within_none _ (check_safety_sound _ _ _ _ _ _ _ Hwf H))).
  - passed H as p Hp. destruct (problem_in_sound _ _ Hp) as [Hwf Hdecides].
    exact (Hdecides NotMasked (check_trace_sound _ _ _ Hwf H)).
Qed.

(** * Version 2 *)

Lemma starts_at_once_eq c : starts_at_once c = true -> resets c = nil /\ power_time c = 0%N /\ unknown c = nil.
Proof. intros [[Hresets Hpower%N.eqb_eq]%andb_prop Hunknown]%andb_prop. auto using is_empty_eq. Qed.

(* Either kind of evidence will do: for the claim of version 1 as it is, or for its problem within the limits. *)
Lemma reduce_sound c u resolved follows goal limits : check_masking2 c = Ok u ->
  reduce c resolved follows = Ok (goal, limits) ->
  (exists m, goal = OfMasking m /\ masked m) \/
  (exists p, problem_in goal = Ok p /\ safe_within (at_once (extras_of c)) limits p) -> masked2 c.
Proof.
  unfold reduce. intros Hchecked H Hgoal. passed H as final Hfinal.
  assert (Hreduced : well_formed_masking2 final /\ extras_of final = extras_of c /\ (masked2 final -> masked2 c)).
  { destruct resolved as [r|]; [|injection Hfinal as <-; eauto using check_masking2_sound].
    passed Hfinal as new Hnew. passed Hfinal as checked Hagain. injection Hfinal as <-.
    eauto 6 using check_masking2_sound, resolve_sound, resolve_extras. }
  destruct Hreduced as (Hc & Hextras & Henough). rewrite <- Hextras in Hgoal. apply Henough.
  destruct (_ && _) eqn:Hplain.
  - injection H as <- <-. apply andb_prop in Hplain as [[Hstart Hordinary%is_ordinary_sound]%andb_prop _].
    apply starts_at_once_eq in Hstart as (Hresets & Hpower & Hunknown). rewrite (proj2 (proj2 Hordinary)) in Hgoal.
    pose proof (basis_well_formed _ Hc) as Hm. apply masked_masked2; try assumption.
    destruct Hgoal as [(m & [= <-] & Hmasked)|(p & [-> (_ & HP & _)]%problem_in_eq & Hsafe)];
      [|now apply safe_masked_within].
    intros x s Hlegal Hfed _. now apply Hmasked.
  - required H as Hsmall. passed H as checked Hfollows. injection H as <- <-.
    destruct Hgoal as [(m & [=] & _)|(p & [-> (_ & HP & _)]%problem_in_eq & Hsafe)].
    exact (safe_masked2 final follows Hc (check_follows_sound _ _ _ Hfollows) HP Hsafe).
Qed.

Theorem check2_sound (c : masking2) (v : verdict) (e : evidence2) : check2 c v e = Ok tt -> holds2 c v.
Proof.
  unfold check2. intros H. passed H as u Hchecked. pose proof (check_masking2_sound _ _ Hchecked) as Hc.
  split; [exact Hc|]. destruct v, e as [resolved follows rest|start cycles]; try discriminate.
  - passed H as [goal limits] Hgoal. apply (reduce_sound _ _ _ _ _ _ Hchecked Hgoal).
    destruct rest as [| |dead auxiliary proof].
    + now destruct goal.
    + left. destruct goal as [m|]; [|discriminate]. exists m. split; [reflexivity|apply (check_sound _ _ H)].
    + right.
      assert (Hsafety : (let* p := problem_in goal in
                         check_safety (at_once (extras_of c)) limits p dead auxiliary proof) = Ok tt)
        by now destruct goal.
      passed Hsafety as p Hp. exists p. split; [reflexivity|].
      exact (check_safety_sound _ _ _ _ _ _ _ (proj1 (problem_in_sound _ _ Hp)) Hsafety).
  - destruct rest; try discriminate. required H as Hbare. required H as Hplain. apply check_sound in H as [Hm Hrefuted].
    apply andb_prop in Hplain as [[Hplain Hordinary%is_ordinary_sound]%andb_prop Hlimits].
    apply andb_prop in Hplain as [(Hresets & Hpower & Hunknown)%starts_at_once_eq [Hopen Hfree]%andb_prop].
    intros Hmasked. apply Hrefuted, masked2_masked; auto using is_empty_eq.
  - exact (check_run_sound _ _ _ _ Hc H).
Qed.
