(* Where each part of the monitor lies among the problem's nodes, and which nodes are sites. *)
From Coq Require Import Bool List NArith Arith Lia FinFun.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.WellFormed Checker.WellFormedProof
  Checker.Monitor.
Import ListNotations.
Local Open Scope N_scope.

(** * Lists laid out from a base *)

Definition laid {A} (at_node : N -> A -> Prop) (base : N) (l : list A) : Prop :=
  forall i x, nth_error l (N.to_nat i) = Some x -> at_node (base + i) x.

Lemma laid_app {A} (at_node : N -> A -> Prop) base l r :
  laid at_node base (l ++ r) -> laid at_node base l /\ laid at_node (base + count l) r.
Proof.
  intros Hall. split; intros i x Hnth.
  - apply Hall. rewrite nth_error_app1; [exact Hnth|]. apply nth_error_Some. congruence.
  - rewrite <- N.add_assoc. apply Hall. rewrite count_eq, nth_error_app2, <- Hnth by lia. f_equal. lia.
Qed.

Lemma count_app {A} (l r : list A) : count (l ++ r) = count l + count r.
Proof. rewrite !count_eq, app_length. lia. Qed.

Lemma count_map {A B} (f : A -> B) l : count (tail_map f l) = count l.
Proof. now rewrite !count_eq, tail_map_eq, map_length. Qed.

Lemma count_numbered {A} (l : list A) : count (numbered l) = count l.
Proof. now rewrite !count_eq, length_numbered. Qed.

Lemma count_blocks {A B} width (block : A -> list B) l :
  (forall x, count (block x) = width) -> count (tail_flat_map block l) = width * count l.
Proof.
  intros Hwidth. rewrite tail_flat_map_eq. induction l as [|x l IH]; [apply eq_sym, N.mul_0_r|].
  cbn [flat_map]. rewrite count_app, IH, Hwidth, !count_eq. cbn [length]. lia.
Qed.

Lemma laid_blocks {A B} (at_node : N -> B -> Prop) width (block : N * A -> list B) base l j x :
  laid at_node base (tail_flat_map block (numbered l)) -> nth_error l (N.to_nat j) = Some x ->
  (forall y, count (block y) = width) -> laid at_node (base + width * j) (block (j, x)).
Proof.
  intros Hall Hnth Hwidth.
  destruct (nth_error_split (numbered l) (N.to_nat j) (a := (j, x))) as (before & after & Hsplit & Hlength).
  { now rewrite nth_error_numbered, Hnth, N2Nat.id. }
  rewrite Hsplit, tail_flat_map_eq, flat_map_app in Hall. cbn [flat_map] in Hall.
  apply laid_app in Hall as [_ [Hall _]%laid_app].
  now rewrite <- tail_flat_map_eq, (count_blocks width), count_eq, Hlength, N2Nat.id in Hall.
Qed.

Lemma laid_nodes {B} (at_node : N -> B -> Prop) (f : N * node -> B) base c n :
  laid at_node base (tail_map f (numbered (nodes c))) -> n < size c -> at_node (base + n) (f (n, node_at c n)).
Proof.
  intros Hall Hinside. apply Hall.
  now rewrite tail_map_eq, nth_error_map, nth_error_numbered, N2Nat.id, (proj2 (nth_node c n _) (conj Hinside eq_refl)).
Qed.

Lemma laid_numbered {B} (at_node : N -> B -> Prop) (f : N * node -> B) base c n :
  laid at_node base (map_numbered f (nodes c)) -> n < size c -> at_node (base + n) (f (n, node_at c n)).
Proof. rewrite map_numbered_eq. apply laid_nodes. Qed.

Lemma input_nodes_distinct c : NoDup (input_nodes c).
Proof. apply NoDup_filter, Injective_map_NoDup; [exact Nat2N.inj|apply seq_NoDup]. Qed.

(** * The parts *)

Section Layout.
Variable m : masking.
Notation s := (scheme_of m).
Notation P := (monitored m).

Definition is_node (n : N) (x : node) : Prop := n < size P /\ node_at P n = x.
Definition is_spare (n : N) (g : gate) : Prop := is_node n (Node g false).

Definition monitor_gates : list gate := clock_gates s ++ holder_part m ++ source_part m ++ mux_part m ++ delay_part m.

Lemma monitored_nodes : nodes P = spare monitor_gates ++ hardened_part m ++ spare (fst (comparison_part m)).
Proof.
  unfold monitored, monitor_gates. destruct (comparison_part m). cbn [nodes fst].
  rewrite !tail_app_eq, tail_flat_map_eq. cbn [flat_map]. unfold spare. now rewrite !tail_map_eq, !map_app, app_nil_r.
Qed.

Lemma monitored_bad : bad P = snd (comparison_part m).
Proof. unfold monitored. now destruct (comparison_part m). Qed.

Lemma holders_end : count (clock_gates s) + count (holder_part m) = source_base m.
Proof.
  unfold holder_part. rewrite (count_blocks (holder_size s)), count_numbered; [reflexivity|]. intros []. now destruct s.
Qed.

Lemma source_end : source_base m + count (source_part m) = mux_base m.
Proof. unfold source_part. now rewrite map_numbered_eq, count_map, count_numbered. Qed.

Lemma muxes_end : mux_base m + count (mux_part m) = delay_base m.
Proof. unfold mux_part. rewrite (count_blocks 4), count_numbered; [reflexivity|now intros []]. Qed.

Lemma delays_end : delay_base m + count (delay_part m) = hardened_base m.
Proof. unfold delay_part. rewrite (count_blocks 3), count_numbered; [reflexivity|now intros []]. Qed.

Lemma monitor_end : count (spare monitor_gates) = hardened_base m.
Proof.
  unfold spare, monitor_gates.
  now rewrite count_map, !count_app, !N.add_assoc, holders_end, source_end, muxes_end, delays_end.
Qed.

Lemma hardened_end : hardened_base m + count (hardened_part m) = comparison_base m.
Proof. unfold hardened_part. now rewrite map_numbered_eq, count_map, count_numbered. Qed.

Lemma comparison_base_eq : comparison_base m = hardened_base m + size (hardened m).
Proof. unfold comparison_base. now rewrite count_eq. Qed.

Lemma laid_spare base gates : laid is_node base (spare gates) -> laid is_spare base gates.
Proof. intros Hall i g Hnth. apply Hall. unfold spare. now rewrite tail_map_eq, nth_error_map, Hnth. Qed.

Record layout : Prop := {
  clock_laid : laid is_spare 0 (clock_gates s);
  holders_laid : laid is_spare (count (clock_gates s)) (holder_part m);
  source_laid : laid is_spare (source_base m) (source_part m);
  muxes_laid : laid is_spare (mux_base m) (mux_part m);
  delays_laid : laid is_spare (delay_base m) (delay_part m);
  hardened_laid : laid is_node (hardened_base m) (hardened_part m);
  comparison_laid : laid is_spare (comparison_base m) (fst (comparison_part m))
}.

Theorem parts : layout.
Proof.
  assert (Hall : laid is_node 0 (nodes P)) by (intros i x; apply nth_node). rewrite monitored_nodes in Hall.
  apply laid_app in Hall as [Hmonitor%laid_spare [Hhardened Hcomparison%laid_spare]%laid_app].
  apply laid_app in Hmonitor as [Hclock [Hholders [Hsource [Hmuxes Hdelays]%laid_app]%laid_app]%laid_app].
  rewrite N.add_0_l in *. rewrite monitor_end in *. rewrite holders_end in *. rewrite source_end in *.
  rewrite muxes_end in Hdelays. rewrite hardened_end in Hcomparison. now split.
Qed.

(** * Sites *)

Lemma hardened_at n : n < size (hardened m) ->
  is_node (hardened_base m + n)
    (hardened_node m (hardened_base m) (feed_map m) (set_of (excluded m)) n (node_at (hardened m) n)).
Proof. exact (laid_numbered _ _ _ _ n (hardened_laid parts)). Qed.

Lemma site_is_hardened n : is_site (node_at P n) = true -> exists h, n = hardened_base m + h /\ h < size (hardened m).
Proof.
  intros Hsite. pose proof (proj2 (nth_node P n _) (conj (site_inside _ _ Hsite) eq_refl)) as Hnth.
  rewrite monitored_nodes in Hnth.
  assert (Hnot_spare : forall gates i, nth_error (spare gates) i <> Some (node_at P n)).
  { unfold spare. intros gates i Hin%nth_error_In. rewrite tail_map_eq in Hin. apply in_map_iff in Hin as (g & Hg & _).
    now rewrite <- Hg in Hsite. }
  pose proof monitor_end as Hfirst. pose proof hardened_end as Hlast. rewrite comparison_base_eq in Hlast.
  rewrite count_eq in Hfirst, Hlast. exists (n - hardened_base m).
  destruct (N.lt_ge_cases n (hardened_base m)); [rewrite nth_error_app1 in Hnth by lia; now apply Hnot_spare in Hnth|].
  destruct (N.lt_ge_cases (n - hardened_base m) (size (hardened m))); [lia|].
  rewrite !nth_error_app2 in Hnth by lia. now apply Hnot_spare in Hnth.
Qed.

Lemma target_inside n : masking_targets m n -> n < size (hardened m).
Proof. intros [[Hsite|[_ Hinput]] _]; [now apply site_inside|apply gate_inside; now rewrite Hinput]. Qed.

Lemma is_target_iff n : is_target m (set_of (excluded m)) n (node_at (hardened m) n) = true <-> masking_targets m n.
Proof.
  unfold is_target, masking_targets, gate_at. destruct (memberP (excluded m) n).
  all: destruct (is_site (node_at (hardened m) n)), (strike_inputs m), (fault_model _),
    (gate_of (node_at (hardened m) n));
    cbn [andb orb negb is_input is_cell model_strikes]; intuition discriminate.
Qed.

Lemma targets_shift n :
  n < size (hardened m) -> problem_targets (problem_of m) (hardened_base m + n) <-> masking_targets m n.
Proof.
  intros [_ Hnode]%hardened_at. rewrite <- is_target_iff. unfold problem_targets, gate_at.
  cbn [problem_of netlist problem_faults]. rewrite Hnode. cbn [hardened_node is_site gate_of]. split; [easy|].
  intros Htarget. split; [exact Htarget|]. apply andb_prop in Htarget as [_ Hstrikes].
  now destruct (fault_model _), (gate_of (node_at (hardened m) n)).
Qed.

(** * Feeds *)

Definition feed_of (n : N) : feed := lookup_or Free (feed_map m) n.

Lemma feed_listed n : feed_of n = Free \/ In (n, feed_of n) (combine (input_nodes (hardened m)) (feeds m)).
Proof.
  unfold feed_of, lookup_or, feed_map. rewrite tail_combine_eq, nodes_where_inputs.
  pose proof (lookup_map_of (combine (input_nodes (hardened m)) (feeds m)) n). destruct (lookup _ n); auto.
Qed.

Lemma listed_feed n f : In (n, f) (combine (input_nodes (hardened m)) (feeds m)) -> feed_of n = f.
Proof.
  unfold feed_of, lookup_or, feed_map. rewrite tail_combine_eq, nodes_where_inputs. intros Hin.
  pose proof (lookup_map_of (combine (input_nodes (hardened m)) (feeds m)) n) as Hfound.
  destruct (lookup _ n) as [other|]; [|now apply Hfound in Hin]. revert Hin Hfound. generalize (feeds m).
  induction (input_nodes_distinct (hardened m)) as [|first rest Hnew _ IH]; intros [|g fs]; cbn; try easy.
  intros [Hin|Hin] [Hfound|Hfound]; [congruence|injection Hin as -> _|injection Hfound as -> _|eauto]; destruct Hnew;
    eauto using in_combine_l.
Qed.

End Layout.
