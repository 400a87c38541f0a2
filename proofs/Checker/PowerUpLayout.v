(* Where each part of the problem with a power-up lies among its nodes. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Evidence2 Checker.WellFormed Checker.WellFormedProof
  Checker.Monitor Checker.MonitorLayout Checker.Clocks Checker.PowerUp.
Import ListNotations.
Local Open Scope N_scope.

Lemma laid_part {A} (Q : N -> A -> Prop) next base part rest : laid Q base (flat_map (fun l => l) (part :: rest)) ->
  base + count part = next -> laid Q base part /\ laid Q next (flat_map (fun l => l) rest).
Proof. intros Hall <-. now apply laid_app. Qed.

Lemma laid_as_spare (Q : N -> node -> Prop) base gates :
  laid Q base (spare gates) -> laid (fun n g => Q n (Node g false)) base gates.
Proof. intros Hall i g Hnth. apply Hall. unfold spare. now rewrite tail_map_eq, nth_error_map, Hnth. Qed.

Definition laid_in_blocks {A} (Q : N -> gate -> Prop) width base (block : N -> N -> A -> list gate) l : Prop :=
  forall j x, nth_error l (N.to_nat j) = Some x -> laid Q (base + width * j) (block j (base + width * j) x).

Lemma laid_blocks_part {A} (Q : N -> node -> Prop) next width base block (l : list A) rest :
  laid Q base (flat_map (fun l => l) (spare (blocks width base block l) :: rest)) ->
  (forall j first x, count (block j first x) = width) -> base + width * count l = next ->
  laid_in_blocks (fun n g => Q n (Node g false)) width base block l /\ laid Q next (flat_map (fun l => l) rest).
Proof.
  intros Hall Hwidth Hnext. apply (laid_part _ next) in Hall as [Hblocks%laid_as_spare Hrest].
  - split; [|exact Hrest]. intros j x Hnth. apply (laid_blocks _ width _ _ _ _ _ Hblocks Hnth). now intros [].
  - unfold spare, blocks. rewrite count_map, (count_blocks width), count_numbered; [exact Hnext|now intros []].
Qed.

Lemma count_links n : count (links n) = n.
Proof.
  unfold links. rewrite count_eq. induction n as [|n IH] using N.peano_ind; [reflexivity|].
  rewrite N.iter_succ. cbn [length]. lia.
Qed.

Lemma link_at n j : j < n -> nth_error (links n) (N.to_nat j) = Some tt.
Proof.
  intros Hj. rewrite <- (count_links n), count_eq in Hj. rewrite (nth_error_nth' _ tt) by lia. now destruct (nth _ _ _).
Qed.

Lemma laid_blocks_app {A} (Q : N -> gate -> Prop) width base block (l : list A) rest :
  laid Q base (tail_app (blocks width base block l) rest) -> (forall j first x, count (block j first x) = width) ->
  laid_in_blocks Q width base block l /\ laid Q (base + width * count l) rest.
Proof.
  rewrite tail_app_eq. intros [Hblocks Hrest]%laid_app Hwidth. split.
  - intros j x Hnth. apply (laid_blocks _ width _ _ _ _ _ Hblocks Hnth). now intros [].
  - unfold blocks in Hrest. rewrite (count_blocks width), count_numbered in Hrest; [exact Hrest|now intros []].
Qed.

Section Layout.
Variables (c : masking2) (follows : list follow).
Notation m := (basis c).
Notation s := (scheme_of m).
Notation L := (plan_of c follows).
Notation P := (loaded_circuit c follows L).

Definition has_node (n : N) (x : node) : Prop := n < size P /\ node_at P n = x.

(* An owed output is lost; and the assumption has held too. *)
Definition loss : N := at_comparison L + count (fst (compared c L)).
Definition assumed_loss : N := loss + count (assumption_part c L loss).

(* [Q] holds of each node that the monitor adds, with its gate. *)
Record added (Q : N -> gate -> Prop) : Prop := {
  phase_added : laid Q 0 (phase_part c L);
  loading_added : laid Q (at_chain L) [Cell true 0];
  chain_added : laid_in_blocks Q 1 (at_chain L + 1) (fun j _ _ => [Cell true (at_chain L + j)]) (links (power_time c));
  running_added : laid Q (running c L) [Not (loading L)];
  holders_added : laid_in_blocks Q (holder_size s) (at_holders L) (holder_block c L) (source_inputs m);
  resets_added : laid_in_blocks Q 3 (at_resets L) (reset_block c L) (resets c);
  control_added : laid Q (at_control L) (control_part c L);
  source_added : forall n, n < size (source m) -> Q (at_source L + n) (source_copy c L n (gate_at (source m) n));
  muxes_added : laid_in_blocks Q 4 (at_muxes L) (step_block L) (slowed_cells m);
  loads_added : laid_in_blocks Q 1 (at_loads L) (source_load_block c L) (source_cells c);
  delays_added : laid_in_blocks Q 6 (at_delays L) (delay_block c L) (delayed_outputs m);
  fronts_added : laid_in_blocks Q 1 (at_fronts L) (fun _ _ _ => [Input]) (fronted c);
  loaded_added : laid_in_blocks Q 1 (at_loaded L) (hardened_load_block c L) (hardened_cells c);
  fresh_added : laid_in_blocks Q 3 (at_fresh L) (fresh_block L) (unknown c);
  follows_added : laid_in_blocks Q 12 (at_follows L) (follow_block c L) follows;
  comparison_added : laid Q (at_comparison L) (fst (compared c L));
  loss_added : laid Q loss [And (snd (compared c L)) (clear c L)];
  assumption_added : laid Q (loss + 1) (assumption_part c L loss);
  alarms_added : laid Q (assumed_loss + 1) (alarm_part c L assumed_loss)
}.

Theorem all_parts (Q : N -> node -> Prop) : (forall n x, has_node n x -> Q n x) ->
  added (fun n g => Q n (Node g false)) /\
  forall n, n < size (hardened m) ->
    Q (at_hardened L + n) (Node (hardened_copy c L (feed_of m n) n (gate_at (hardened m) n))
                                (is_target m (set_of (excluded m)) n (node_at (hardened m) n))).
Proof.
  intros HQ. assert (H : laid Q 0 (nodes P)) by (intros i x Hnth; now apply HQ, nth_node).
  cbn [loaded_circuit nodes] in H. rewrite tail_flat_map_eq in H. unfold all_nodes in H.
  apply (laid_part _ (at_chain L)) in H as [Hphase%laid_as_spare H];
    [|unfold phase_part; cbn [plan_of at_chain]; now destruct s].
  apply (laid_part _ (at_chain L + 1)) in H as [Hloading%laid_as_spare H]; [|reflexivity].
  apply (laid_blocks_part _ (running c L)) in H as [Hchain H]; [|reflexivity|now rewrite count_links, N.mul_1_l].
  apply (laid_part _ (at_holders L)) in H as [Hrunning%laid_as_spare H]; [|reflexivity].
  apply (laid_blocks_part _ (at_resets L)) in H as [Hholders H]; [|unfold holder_block; now destruct s|reflexivity].
  apply (laid_blocks_part _ (at_control L)) in H as [Hresets H]; [|reflexivity..].
  apply (laid_part _ (at_source L)) in H as [Hcontrol%laid_as_spare H];
    [|unfold control_part; cbn [plan_of at_source at_control]; now destruct (timed s)].
  apply (laid_part _ (at_muxes L)) in H as [Hsource%laid_as_spare H];
    [|unfold spare; now rewrite !count_map, count_numbered].
  apply (laid_blocks_part _ (at_loads L)) in H as [Hmuxes H]; [|reflexivity..].
  apply (laid_blocks_part _ (at_delays L)) in H as [Hloads H]; [|reflexivity..].
  apply (laid_blocks_part _ (at_fronts L)) in H as [Hdelays H]; [|reflexivity..].
  apply (laid_blocks_part _ (at_hardened L)) in H as [Hfronts H]; [|reflexivity..].
  apply (laid_part _ (at_loaded L)) in H as [Hhardened H]; [|now rewrite count_map, count_numbered].
  apply (laid_blocks_part _ (at_fresh L)) in H as [Hloaded H]; [|reflexivity..].
  apply (laid_blocks_part _ (at_follows L)) in H as [Hfresh H]; [|reflexivity..].
  apply (laid_blocks_part _ (at_comparison L)) in H as [Hfollows H]; [|reflexivity..].
  apply (laid_part _ loss) in H as [Hcomparison%laid_as_spare H]; [|unfold spare; now rewrite count_map].
  apply (laid_part _ (loss + 1)) in H as [Hloss%laid_as_spare H]; [|reflexivity].
  apply (laid_part _ (assumed_loss + 1)) in H as [Hassumption%laid_as_spare H];
    [|unfold spare, assumed_loss; rewrite count_map; fold loss; lia].
  apply laid_app in H as [Halarms%laid_as_spare _].
  split; [split; try assumption|]; intros n;
    [exact (laid_nodes _ _ _ _ n Hsource)|exact (laid_nodes _ _ _ _ n Hhardened)].
Qed.

Lemma hardened_placed n : n < size (hardened m) ->
  has_node (at_hardened L + n) (Node (hardened_copy c L (feed_of m n) n (gate_at (hardened m) n))
                                     (is_target m (set_of (excluded m)) n (node_at (hardened m) n))).
Proof. now apply (all_parts has_node). Qed.

Lemma target_placed n : masking_targets m n -> problem_targets (power_up_problem c follows) (at_hardened L + n).
Proof.
  intros Htarget. destruct (hardened_placed n (target_inside _ _ Htarget)) as [_ Hnode].
  unfold problem_targets, gate_at. cbn [power_up_problem netlist problem_faults fault_model]. rewrite Hnode.
  split; [now apply is_target_iff|]. destruct Htarget as (_ & _ & Hstrikes).
  now destruct (fault_model _), (gate_at (hardened m) n).
Qed.

Lemma holders_before_fronts : at_holders L + holder_size s * count (source_inputs m) <= at_fronts L.
Proof. cbn [plan_of at_holders at_fronts]. lia. Qed.

Lemma fronts_before_hardened : at_fronts L + count (fronted c) = at_hardened L.
Proof. cbn [plan_of at_fronts at_hardened]. lia. Qed.

Lemma hardened_before_comparison : at_hardened L + size (hardened m) <= at_comparison L.
Proof. unfold size. rewrite <- count_eq. cbn [plan_of at_comparison at_hardened]. lia. Qed.

End Layout.

Lemma keyed_place {A} (key : A -> N) l n :
  match lookup (positions (tail_map key l)) n with
  | Some j => exists x, nth_error l (N.to_nat j) = Some x /\ key x = n
  | None => ~ In n (map key l)
  end.
Proof.
  rewrite tail_map_eq. pose proof (lookup_positions (map key l) n) as Hfound. destruct (lookup _ n); [|exact Hfound].
  rewrite nth_error_map in Hfound. destruct (nth_error l _) as [x|]; [|discriminate]. injection Hfound. eauto.
Qed.
