(* A claim holds if it does with its source resolved. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.Result Checker.Evidence2 Checker.WellFormed
  Checker.WellFormedProof Checker.WellFormed2 Checker.WellFormed2Proof Checker.MonitorLayout Checker.SweepProof
  Checker.Resolve.
Import ListNotations.
Local Open Scope N_scope.

Lemma are_images_eq image l : forall copies, are_images image l copies = true -> copies = map image l.
Proof.
  induction l as [|n l IH]; intros [|copy copies]; cbn; try easy.
  destruct (N.eqb_spec (image n) copy) as [->|]; [|easy]. now intros <-%IH.
Qed.

Lemma copy_logic c new open image x v t n : let old := source (basis c) in
  input_nodes new = map image (input_nodes old) -> is_copy image (gate_at old n) (gate_at new (image n)) = true ->
  source_logic (with_source c new open) x v t (image n) = source_logic c x (fun t n => v t (image n)) t n.
Proof.
  intros old Hinputs Hcopy. unfold source_logic. cbn [with_source basis source]. fold old.
  destruct (gate_at old n) eqn:Hgate, (gate_at new (image n)); try discriminate; cbn [is_copy gate_signal] in *;
    rewrite ?andb_true_iff, ?N.eqb_eq, ?eqb_true_iff in Hcopy; try (intuition congruence).
  - do 2 f_equal. apply position_nth; [apply input_nodes_distinct|].
    now rewrite Hinputs, nth_error_map, nth_position by now apply in_input_nodes.
  - destruct Hcopy as [<- <-]. destruct t; [reflexivity|].
    change (period_ends _ t || resetting _ x t) with (period_ends c t || resetting c x t) at 1. now destruct (_ || _).
Qed.

Theorem resolve_sound c r resolved : resolve c r = Ok resolved -> masked2 resolved -> masked2 c.
Proof.
  unfold resolve. set (image := lookup_or 0 _). rewrite !nodes_where_inputs, tail_map_eq. intros H.
  required H as Hcount. passed H as u Hnodes. required H as Hinputs. required H as Hcells. required H as Houtputs.
  injection H as <-. apply are_images_eq in Hinputs, Houtputs. intros Hmasked x y start Hx Hy Hclocked.
  destruct (Hmasked x y start) as (v & Hv & Hall); [destruct Hx; now split|exact Hy|exact Hclocked|].
  exists (fun t n => v t (image n)). split.
  - intros t n Hinside.
    pose proof (check_all_ok _ _ _ Hnodes (n, _) (proj2 (in_nodes _ _ _) (conj Hinside eq_refl))) as Hn.
    cbv beta iota in Hn. required Hn as Hfits. apply andb_prop in Hfits as [Hrange%N.ltb_lt Hfits].
    rewrite count_eq in Hrange. destruct (Hv t _ Hrange) as [Hdefinite Hlogic]. split; [exact Hdefinite|].
    destruct (memberP (dont_cares c) n); [now left|right]. apply andb_prop in Hfits as [Hcopy Hopen].
    destruct Hlogic as [[]|[[Hin Hearly]| ->]].
    + left. split; [|exact Hearly].
      now destruct (memberP (map image (open_cells c)) (image n)), (memberP (open_cells c) n).
    + right. rewrite gate_in_eq in Hcopy. now apply copy_logic.
  - intros struck choice w Hlegal Hw i Howed Hassumed.
    destruct (Hall struck choice w) with (i := i) as [|Hdelivered]; try assumption;
      [destruct Hlegal; now split|now left|].
    right. unfold outputs_delivered in Hdelivered. cbn [with_source basis source] in Hdelivered.
    rewrite Houtputs, Forall2_map_left in Hdelivered. exact Hdelivered.
Qed.

Lemma resolve_extras c r resolved : resolve c r = Ok resolved -> extras_of resolved = extras_of c.
Proof.
  unfold resolve. intros H. required H as Hcount. passed H as u Hnodes. required H as Hinputs. required H as Hcells.
  required H as Houtputs. now injection H as <-.
Qed.
