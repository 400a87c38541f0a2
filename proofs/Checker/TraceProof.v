(* A trace that the checker accepts refutes its problem. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Schedule Checker.Lanes Checker.LanesProof Checker.Trace.
Import ListNotations.

Lemma first_lane_right a x : carries 0 a x -> first_lane a = x.
Proof.
  intros [Hsurely Hmaybe]. unfold first_lane. rewrite !bitE.
  change (BinInt.Z.testbit (to_Z ?w) (to_Z 0)) with (lane 0 w). rewrite Hsurely, Hmaybe. now destruct x.
Qed.

Definition idle : event := Event (fun _ => false) None (fun _ => false).

Section Replay.
Variables (f : faults) (c : circuit) (p : program) (input_nodes : list N) (s : scenario).
Notation m := (fault_model f).
Hypothesis Hp : compiled m c p.

Lemma replayed_signals x q t n : (num n < size c)%N ->
  let e := event_of input_nodes x in
  first_lane (get (lane_values m p (batch_of p [job_of e (struck_node x)]) (bits_of p q) t) n) = values m c q e (num n).
Proof. intros Hinside e. eapply first_lane_right, (lane_values_right Hp); try reflexivity; [lia|assumption]. Qed.

Lemma check_fault_allowed x wait u :
  check_fault p (struck_node x) wait = Ok u -> allowed (struck_by m c) (event_of input_nodes x) wait.
Proof.
  intros H n. cbn [event_of fault]. destruct (struck_node x) as [site|]; [|discriminate]. intros [= <-].
  cbn [check_fault] in H. required H as Hsite. required H as Hnow.
  split; [now apply (in_sites Hp), (in_site_table Hp)|now apply N.eqb_eq].
Qed.

Lemma replay_sound cycles : forall now time t u,
  (forall i, s (i + now) = nth i (map (event_of input_nodes) cycles) idle) ->
  replay f p input_nodes cycles time (wait_at f s now) (bits_of p (state_at m c s now)) t = Ok u ->
  (forall i, allowed (struck_by m c) (s (i + now)) (wait_at f s (i + now))) /\
  exists last, signal_at m c s last (bad c) <> Zero.
Proof.
  induction cycles as [|x rest IH]; intros now time t u Hevents H; [discriminate|].
  cbn [replay] in H. required H as Hwidth. passed H as v Hfault. apply check_fault_allowed in Hfault.
  pose proof (Hevents O) as Hnow. cbn [map nth plus] in Hnow.
  enough (Hlater : (forall i, allowed (struck_by m c) (s (i + S now)) (wait_at f s (i + S now))) /\
                   exists last, signal_at m c s last (bad c) <> Zero).
  { split; [|apply Hlater]. intros [|i]; [cbn [plus]; now rewrite Hnow|]. rewrite Nat.add_succ_comm. apply Hlater. }
  assert (Hrest : forall i, s (i + S now) = nth i (map (event_of input_nodes) rest) idle).
  { intros i. rewrite <- Nat.add_succ_comm. apply (Hevents (S i)). }
  destruct rest as [|y rest].
  - split; [intros i n; rewrite Hrest; now destruct i|]. exists now.
    rewrite replayed_signals, (bad_node_eq Hp), <- Hnow in H by exact (bad_node_inside Hp). unfold signal_at.
    intros Hzero. now rewrite Hzero in H.
  - eapply (IH _ _ _ u Hrest). rewrite <- H. f_equal.
    + cbn [wait_at]. unfold has_fault. rewrite Hnow. cbn [event_of fault]. now destruct (struck_node x).
    + rewrite tail_map_eq. apply map_ext_in. intros q Hin. cbn [state_at].
      now rewrite replayed_signals, (cell_latches Hp), Hnow by (assumption || now apply (cell_inside Hp)).
Qed.

End Replay.

Theorem check_trace_sound problem cycles u :
  well_formed_problem problem -> check_trace problem cycles = Ok u -> ~ safe problem.
Proof.
  unfold check_trace. intros Hwf H Hsafe. passed H as p Hp. apply compile_sound in Hp; [|exact Hwf].
  set (input_nodes := WellFormed.nodes_where _ _) in H.
  set (s := fun t => nth t (map (event_of input_nodes) cycles) idle).
  rewrite tail_map_eq, <- (initial_bits Hp) in H.
  apply (replay_sound _ _ _ _ s Hp _ O) in H as (Hallowed & last & Hraised); [|intros i; now rewrite Nat.add_0_r].
  apply Hraised, Hsafe, allowed_legal. intros t. rewrite <- (Nat.add_0_r t). apply Hallowed.
Qed.
