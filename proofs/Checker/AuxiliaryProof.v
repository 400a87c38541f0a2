(* A problem is safe if it is safe with auxiliary nodes, since none of its own reads them. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Result Checker.WellFormedProof Checker.SweepProof Checker.Bursts
  Checker.LimitsProof Checker.Auxiliary.
Local Open Scope N_scope.

Section Extended.
Variables (c : circuit) (added : list node).
Hypotheses (Hwf : well_formed_circuit c) (Hlarger : well_formed_circuit (extended c added)).

Lemma size_extended : size c <= size (extended c added).
Proof. unfold size. cbn [extended nodes]. rewrite tail_app_eq, app_length. lia. Qed.

Lemma node_extended n : n < size c -> node_at (extended c added) n = node_at c n.
Proof. unfold size, node_at. cbn [extended nodes]. intros Hinside. rewrite tail_app_eq. apply app_nth1. lia. Qed.

Lemma own_signals m s t n : n < size c -> signal_in m (extended c added) s t n = signal_in m c s t n.
Proof.
  revert t n. apply run_ind. intros t n Hinside Hbefore Hearlier. pose proof size_extended. unfold signal_in in *.
  rewrite (signals_equation m c), (signals_equation m (extended c added)) by (assumption || lia). f_equal.
  assert (Hgate : gate_at (extended c added) n = gate_at c n) by (unfold gate_at; now rewrite node_extended).
  pose proof (proj1 Hwf n) as Hoperands. rewrite Hgate.
  destruct (gate_at c n) eqn:Hown; cbn [gate_value well_formed_gate] in *; rewrite ?Hbefore by tauto; try reflexivity.
  destruct t as [|t]; cbn [state_in]; unfold initial_state, next_state; rewrite Hgate, Hown; [reflexivity|].
  now rewrite (Hearlier t).
Qed.

End Extended.

Theorem add_auxiliary_sound at_once limits added p larger :
  well_formed_problem p -> add_auxiliary added p = Ok larger ->
  well_formed_problem larger /\ problem_faults larger = problem_faults p /\
  (safe_within at_once limits larger -> safe_within at_once limits p).
Proof.
  intros Hwf H. destruct added as [|x rest]; [now injection H as <-|]. cbn [add_auxiliary] in H.
  required H as Hplain. passed H as u Hlarger. injection H as <-. apply check_problem_sound in Hlarger.
  split; [exact Hlarger|]. split; [reflexivity|]. intros Hsafe s [Hfew Hlegal] Hlimits t.
  rewrite <- (own_signals _ (x :: rest)); [|apply Hwf|apply Hlarger|now apply bad_inside].
  apply Hsafe; [|exact Hlimits]. split; [exact Hfew|]. intros time n [Htarget Htimes]%Hlegal. split; [|exact Htimes].
  unfold problem_targets, gate_at. cbn [netlist]. now rewrite node_extended by apply site_inside, Htarget.
Qed.
