(* Each step within a cycle keeps the symbolic cycle in track. A struck group stands for any one of its sites. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Semantics Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Evaluation Checker.Graph Checker.GraphProof Checker.LratProof Checker.Symbolic
  Checker.SymbolicProof Checker.Steps Checker.Bursts Checker.AlgebraProof.
Import ListNotations.

(* The event has no fault outside the group. *)
Definition confined (e : burst) (group : option targets) : Prop :=
  match group with
  | None => hits e = []
  | Some members => forall n, In (num n) (hits e) -> in_group group n = true /\ (num (lowest members) <= num n)%N
  end.

Section Cycle.
Context {m c p} (Hp : compiled m c p) {q : state} {e : burst} {group : option targets}.
Hypothesis Hconfined : confined e group.
Notation tracks := (tracks m c q e).

Lemma anything_sound v g s value g' s' value' n : anything m g s value = Ok (g', (s', value')) -> (n < size c)%N ->
  models v g ->
  grows v g' (fun w => covers w value' (signals m c q e n)).
Proof.
  intros H Hinside Hg. pose proof (signals_definite m c (circuit_well_formed Hp) q e) as Hdefinite.
  destruct m; cbn in H.
  1: injection H as <- _ <-; apply (grows_here _ _ _ Hg), (covers_pack _ _ _ _ _ Hg (zero_false Hg) (one_true Hg));
     now destruct (signals _ c q e n).
  all: passed H as [g1 x] Hfresh; injection H as <- _ <-; specialize (Hdefinite ltac:(easy) n Hinside).
  all: set (a := signals _ c q e n) in *; grow (fresh_sound (latch a false)) as w Hw Hg1 Hx.
  all: apply (grows_here _ _ _ Hg1), (covers_pack _ _ _ _ _ Hg1 Hx Hx); now destruct a.
Qed.

Lemma evaluate_upto_sound stop v now next : evaluate_upto m group stop now = Ok next -> tracks v now ->
  grows v (graph_of next) (fun w => tracks w next /\ (stop = node_count p -> finished c next)).
Proof.
  unfold evaluate_upto. intros H Htracks. passed H as [result s] Hadvance. injection H as ->.
  eapply grows_then; [eapply (advance_sound Hp (fun _ _ _ => True)); [| | |exact Hadvance|exact Htracks|exact I]|].
  - easy.
  - intros _ n _ Hunmarked _. split; [|exact I]. unfold confined in *.
    destruct group; [|now rewrite Hconfined].
    intros [Hfault _]%Hconfined. congruence.
  - intros w g n s0 value g' s' value' Hhit _ Hinside Hg _ _.
    grow (anything_sound w g s0 value g' s' value' (num n)) as u Hu Hg' Hcovers. now apply grows_here.
  - intros w _ Hg (Hnext & _ & Hfinished). now apply grows_here.
Qed.

Lemma inner_step_sound s v now next : inner_step m p group now s = Ok next -> tracks v now ->
  exists w, extends v w /\ tracks w next.
Proof.
  intros H Htracks. assert (Hquiet : striking group = false -> hits e = []) by now destruct group.
  destruct s; cbn [inner_step] in H; try discriminate.
  - required H as Hrange. destruct (evaluate_upto_sound _ _ _ _ H Htracks) as (w & Hw & _ & Hnext & _). eauto.
  - required H as Hallowed. injection H as <-. apply negb_true_iff, Hquiet in Hallowed.
    exists v. split; [easy|]. split; [apply Htracks| |apply Hp]. intros n Hinside. cbn [cursor node_values].
    rewrite num_0. split; [lia|]. intros _ Hleaf. rewrite <- (spared_value Hp) by now rewrite ?Hallowed.
    now apply (leaf_value Hp).
  - passed H as g Hderived. injection H as <-. exists v. split; [easy|].
    apply (with_graph_tracks _ _ _ Htracks), (derive_sound (graph_modelled Htracks) _ _ _ Hderived).
  - exists v. split; [easy|]. exact (merge_sound Hp _ _ _ _ _ _ _ _ H Htracks Hquiet).
  - passed H as g Hmade. injection H as <-.
    destruct (extend_graph_sound _ _ _ (graph_modelled Htracks) Hmade) as (w & Hw & Hg & _).
    exists w. split; [exact Hw|]. split; [exact Hg| |apply Htracks].
    exact (evaluated_extends _ _ _ _ _ _ _ _ Hw (values_covered _ _ _ _ _ _ Htracks)).
  - passed H as g Hderived. injection H as <-. exists v. split; [easy|].
    apply (with_graph_tracks _ _ _ Htracks), (derive_by_algebra_sound _ _ (graph_modelled Htracks) Hderived).
Qed.

End Cycle.
