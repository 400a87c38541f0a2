(* What passes the checks of WellFormed.v is well formed. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Result Checker.WellFormed.
Import ListNotations.
Local Open Scope N_scope.

Lemma nth_node c n x : nth_error (nodes c) (N.to_nat n) = Some x <-> n < size c /\ node_at c n = x.
Proof.
  unfold size, node_at. split.
  - intros Hnth. split; [|now apply nth_error_nth].
    enough (N.to_nat n < length (nodes c))%nat by lia. apply nth_error_Some. congruence.
  - intros [Hinside <-]. apply nth_error_nth'. lia.
Qed.

Lemma in_nodes c n x : In (n, x) (numbered (nodes c)) <-> n < size c /\ node_at c n = x.
Proof. rewrite in_numbered. apply nth_node. Qed.

Lemma gate_inside c n : gate_at c n <> Const false -> n < size c.
Proof. intros Hreal. apply N.lt_nge. auto using gate_at_outside. Qed.

Lemma site_inside c n : is_site (node_at c n) = true -> n < size c.
Proof. intros Hsite. apply N.lt_nge. intros Houtside. now rewrite node_at_outside in Hsite. Qed.

Lemma next_inside c n start next : well_formed_circuit c -> gate_at c n = Cell start next -> next < size c.
Proof. intros [Hgates _] Hcell. specialize (Hgates n). now rewrite Hcell in Hgates. Qed.

Lemma bad_inside p : well_formed_problem p -> bad (netlist p) < size (netlist p).
Proof. intros (_ & [_ Houtputs] & Hsome). apply Houtputs. unfold bad. destruct (outputs _); [easy|now left]. Qed.

Lemma nodes_where_eq kind c :
  nodes_where kind c = filter (fun n => kind (gate_at c n)) (map N.of_nat (seq 0 (length (nodes c)))).
Proof.
  assert (Hkeys : map N.of_nat (seq 0 (length (nodes c))) = map fst (numbered (nodes c))).
  { rewrite numbered_eq. generalize O.
    induction (nodes c) as [|x l IH]; intros from; cbn; [|rewrite <- IH]; reflexivity. }
  unfold nodes_where. rewrite flat_map_numbered_eq, tail_flat_map_eq, Hkeys.
  generalize (fun n x => proj1 (in_nodes c n x)). clear Hkeys.
  induction (numbered (nodes c)) as [|[n x] l IH]; intros Hall; [reflexivity|].
  cbn. rewrite IH by auto with datatypes. destruct (Hall n x) as [_ <-]; [now left|].
  fold (gate_at c n). now destruct (kind _).
Qed.

Lemma nodes_where_inputs c : nodes_where is_input c = input_nodes c.
Proof. apply nodes_where_eq. Qed.

Lemma in_nodes_where kind c n : In n (nodes_where kind c) <-> n < size c /\ kind (gate_at c n) = true.
Proof.
  rewrite nodes_where_eq, filter_In, in_map_iff. unfold size. apply and_iff_compat_r. split.
  - intros (i & <- & Hin%in_seq). lia.
  - intros Hinside. exists (N.to_nat n). rewrite in_seq. lia.
Qed.

Lemma circuit_ok_sound c : circuit_ok c = true -> well_formed_circuit c.
Proof.
  unfold circuit_ok. rewrite find_numbered_eq, count_eq. fold (size c). destruct (find _ _) eqn:Hgates; [easy|].
  rewrite forallb_forall. intros Houtputs. split.
  - intros n. destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside]; [|now rewrite gate_at_outside].
    apply find_none with (x := (n, node_at c n)), negb_false_iff in Hgates; [|now apply in_nodes]. unfold gate_at.
    destruct (gate_of _); cbn in *; rewrite ?andb_true_iff, ?N.ltb_lt in Hgates; easy.
  - intros y Hin. now apply N.ltb_lt, Houtputs.
Qed.

Lemma check_problem_sound p u : check_problem p = Ok u -> well_formed_problem p.
Proof.
  unfold check_problem. intros H. required H as Hspacing. required H as Hcircuit. required H as Hbad.
  split; [now apply N.leb_le|]. split; [now apply circuit_ok_sound|]. intros Hnone. now rewrite Hnone in Hbad.
Qed.

Lemma check_masking_sound m u : check_masking m = Ok u -> well_formed_masking m.
Proof.
  unfold check_masking. rewrite !count_eq, !nodes_where_inputs. intros H.
  required H as Hspacing. required H as Hsource. required H as Hhardened. required H as Hexcluded.
  required H as Hfeed_count. required H as Hfeeds. required H as Hport_count. required H as Hports.
  rewrite forallb_forall in Hexcluded, Hfeeds, Hports. apply N.eqb_eq in Hfeed_count, Hport_count.
  split; auto using circuit_ok_sound, Nat2N.inj.
  - now apply N.leb_le.
  - intros n Hin. now apply N.ltb_lt, Hexcluded.
  - intros j Hin. apply N.ltb_lt, (Hfeeds _ Hin).
  - intros p a Hp%Hports Ha. rewrite forallb_forall in Hp. now apply N.ltb_lt, Hp.
Qed.
