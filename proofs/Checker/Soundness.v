(* The main theorem: if the checker accepts a certificate, its claim holds. *)
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Check Checker.WellFormedProof Checker.MonitorProof
  Checker.DeadProof Checker.ProgramProof Checker.TraceProof Checker.StatesProof Checker.TwinRunsProof
  Checker.ClausesProof Transform.ComparisonSound.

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
