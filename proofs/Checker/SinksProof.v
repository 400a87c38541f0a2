(* A run that is in a checked sink stays there, and is safe for good. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Program Checker.ProgramProof Checker.Bursts
  Checker.Graph Checker.GraphProof Checker.Symbolic Checker.SymbolicProof Checker.Steps Checker.StepsProof
  Checker.Sinks.

Section Sink.
Context {m c p} (Hp : compiled m c p) (pinned : sink).

Definition sunk (q : state) : Prop := forall x b, In x (cells p) -> pinned (cell_node x) = Some b -> cell_bit q x = b.

Lemma check_pinned_sound v g q state u : check_pinned p pinned state = Ok u -> models v g ->
  cover_bits v (cell_bit q) (cells p) state -> sunk q.
Proof.
  unfold check_pinned. rewrite tail_combine_eq. intros H Hg Hstate x b Hx Hb.
  destruct (Forall2_in_left _ _ _ _ Hstate Hx) as (value & Hpair%(check_all_ok _ _ _ H) & Hcovers).
  cbv beta iota in Hpair. rewrite Hb in Hpair. required Hpair as Hsame. apply eqb_correct in Hsame as ->.
  apply (covers_constant _ _ Hg) in Hcovers. now destruct b, (cell_bit q x).
Qed.

Lemma check_sink_step q (e : burst) u : check_sink m p pinned = Ok u -> (forall n, In n (hits e) -> struck_by m c n) ->
  sunk q -> signals m c q e (bad c) = Zero /\ sunk (next_state c e (signals m c q e)).
Proof.
  unfold check_sink. intros H Hsites Hsunk. passed H as [g1 state] Hstarted. passed H as [g2 ins] Hfresh.
  passed H as done Hdone. passed H as checked Hbad. passed H as [g3 next] Hlatched.
  destruct (empty_graph_model (node_count p)) as [v0 Hg0].
  destruct (traverse_sound (cell_bit q) _ _ _ _ _ _ Hstarted Hg0) as (v1 & _ & Hg1 & Hstate).
  { intros w g x g' y Hx Hy _ Hg. destruct (pinned _) as [b|] eqn:Hb; [|eauto using fresh_sound].
    injection Hy as <- <-. rewrite (Hsunk x b Hx Hb). exact (grows_here _ _ _ Hg (literal_of_bool_sound b Hg)). }
  destruct (fresh_values_sound (input_bit e) _ _ _ _ _ Hfresh Hg1) as (v2 & Hv2 & Hg2 & Hinputs).
  assert (Hconfined : confined e (Some (targets_of p (sites p)))).
  { intros n ?%Hsites%(in_sites Hp). now apply in_targets. }
  destruct (evaluate_upto_sound Hp (q := q) Hconfined _ v2 _ _ Hdone) as (v3 & _ & _ & Htracks & Hfinished).
  { apply (enter_tracks Hp); eauto using cover_bits_extends, cover_bits_exactly. }
  specialize (Hfinished eq_refl). split; [exact (check_bad_sound Hp _ _ _ Hbad Htracks Hfinished)|].
  destruct (latch_cells_sound Hp _ _ _ _ Hlatched Htracks Hfinished) as (v4 & _ & Hg3 & Hnext).
  exact (check_pinned_sound _ _ _ _ _ H Hg3 (cover_bits_exactly _ _ _ Hg3 Hnext)).
Qed.

Definition absorbs (s : storm) : Prop :=
  forall t later, sunk (state_in m c s t) -> t <= later -> signal_in m c s later (bad c) = Zero.

Theorem check_sink_sound (s : storm) u :
  check_sink m p pinned = Ok u -> (forall t n, In n (hits (s t)) -> struck_by m c n) -> absorbs s.
Proof.
  intros H Hsites t later Hsunk Hlater. apply (check_sink_step _ _ _ H (Hsites later)).
  induction Hlater as [|later _ IH]; [exact Hsunk|]. now apply (check_sink_step _ _ _ H (Hsites later)).
Qed.

End Sink.
