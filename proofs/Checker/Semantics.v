(* The signals of a cycle are the one solution of the gates' equations. Later proofs use this, not [evaluate]. *)
From Coq Require Import Bool List NArith FMapPositive Lia.
From Ftx Require Import Spec.Netlist.
Import ListNotations.
Local Open Scope N_scope.

Lemma read_write t n a i : read (write t n a) i = if i =? n then a else read t i.
Proof.
  unfold read, write. destruct (N.eqb_spec i n) as [->|Hother].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso; [reflexivity|]. intros Hsame. apply Hother.
    rewrite <- (N.pos_pred_succ i), Hsame. apply N.pos_pred_succ.
Qed.

Lemma evaluate_outside m q e rest : forall n t i,
  i < n \/ n + N.of_nat (length rest) <= i -> read (evaluate m q e rest n t) i = read t i.
Proof.
  induction rest as [|x rest IH]; intros n t i Houtside; cbn [evaluate length] in *; [reflexivity|].
  rewrite IH, read_write by lia. destruct (N.eqb_spec i n); [lia|reflexivity].
Qed.

Lemma gate_value_ext count q e v w n g :
  well_formed_gate count n g -> (forall a, a < n -> v a = w a) -> gate_value q e v n g = gate_value q e w n g.
Proof. intros Hwf Hsame. destruct g; cbn in *; rewrite ?Hsame by tauto; reflexivity. Qed.

Lemma evaluate_inside count m q e rest : forall n t i x,
  nth_error rest i = Some x -> well_formed_gate count (n + N.of_nat i) (gate_of x) ->
  let v := read (evaluate m q e rest n t) in
  v (n + N.of_nat i) = after_fault m e (n + N.of_nat i) (gate_value q e v (n + N.of_nat i) (gate_of x)).
Proof.
  induction rest as [|y rest IH]; intros n t [|i] x Hnth Hwf; try discriminate; cbn [evaluate nth_error] in *.
  - injection Hnth as ->. rewrite N.add_0_r in *. cbv zeta.
    rewrite evaluate_outside, read_write, N.eqb_refl by lia. f_equal.
    apply (gate_value_ext count); [exact Hwf|]. intros a Hbefore.
    rewrite evaluate_outside, read_write by lia. destruct (N.eqb_spec a n); [lia|reflexivity].
  - replace (n + N.of_nat (S i)) with (N.succ n + N.of_nat i) in * by lia. now apply IH.
Qed.

Lemma node_at_outside c n : size c <= n -> node_at c n = Node (Const false) false.
Proof. unfold size, node_at. intros Houtside. apply nth_overflow. lia. Qed.

Lemma gate_at_outside c n : size c <= n -> gate_at c n = Const false.
Proof. intros Houtside. unfold gate_at. now rewrite node_at_outside. Qed.

Lemma values_outside m c q e n : size c <= n -> values m c q e n = Zero.
Proof.
  intros Houtside. unfold values. rewrite evaluate_outside by (right; exact Houtside).
  unfold read. now rewrite PositiveMap.gempty.
Qed.

Theorem values_equation m c q e n : well_formed_circuit c -> n < size c ->
  values m c q e n = after_fault m e n (gate_value q e (values m c q e) n (gate_at c n)).
Proof.
  intros [Hwf _] Hinside. unfold size in Hinside.
  pose proof (evaluate_inside (size c) m q e (nodes c) 0 (PositiveMap.empty _) (N.to_nat n) (node_at c n)) as Heq.
  rewrite N.add_0_l, N2Nat.id in Heq. apply Heq; [apply nth_error_nth'; lia|apply Hwf].
Qed.

Theorem values_unique m c q e (v : N -> signal) : well_formed_circuit c ->
  (forall n, n < size c -> v n = after_fault m e n (gate_value q e v n (gate_at c n))) ->
  forall n, n < size c -> values m c q e n = v n.
Proof.
  intros Hwf Hsolves n. induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros Hinside.
  rewrite values_equation, Hsolves by assumption. f_equal.
  apply (gate_value_ext (size c)); [apply Hwf|]. intros a Hbefore. apply IH; lia.
Qed.

(* A cycle depends on the state at cells only, and on the inputs at input nodes only. *)
Lemma values_ext m c q q' e e' : well_formed_circuit c ->
  (forall n, is_cell (gate_at c n) = true -> q n = q' n) ->
  (forall n, gate_at c n = Input -> inputs e n = inputs e' n) -> fault e = fault e' ->
  forall n, values m c q e n = values m c q' e' n.
Proof.
  intros Hwf Hcells Hinputs Hfault n. destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside].
  - apply values_unique; [assumption| |assumption]. intros i Hi. rewrite values_equation by assumption.
    unfold after_fault. rewrite Hfault. specialize (Hcells i). specialize (Hinputs i).
    destruct (gate_at c i); cbn in *; rewrite ?Hcells, ?Hinputs by reflexivity; reflexivity.
  - now rewrite !values_outside.
Qed.

Definition definite (a : signal) : Prop := a <> Glitch.

(* Only a transient makes glitches. *)
Lemma values_definite m c q e : well_formed_circuit c -> fault e = None \/ m <> ModelSet ->
  forall n, definite (values m c q e n).
Proof.
  intros Hwf Hno_transient n. induction n as [n IH] using (well_founded_ind N.lt_wf_0).
  destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside]; [|now rewrite values_outside].
  rewrite values_equation by assumption.
  assert (Hgate : definite (gate_value q e (values m c q e) n (gate_at c n))).
  { pose proof (proj1 Hwf n) as Hoperands. unfold definite in *.
    destruct (gate_at c n) as [b| |start next|a|a|a b|a b]; cbn in *.
    - now destruct b.
    - now destruct (inputs e n).
    - now destruct (q n).
    - now apply IH.
    - specialize (IH a Hoperands). now destruct (values m c q e a).
    - generalize (IH a (proj1 Hoperands)), (IH b (proj2 Hoperands)).
      now destruct (values m c q e a), (values m c q e b).
    - generalize (IH a (proj1 Hoperands)), (IH b (proj2 Hoperands)).
      now destruct (values m c q e a), (values m c q e b). }
  unfold after_fault. destruct (fault e) as [hit|]; [|exact Hgate]. destruct (hit =? n); [|exact Hgate].
  destruct Hno_transient as [Hnone|Hmodel]; [discriminate|].
  destruct m; [easy| |]; now destruct (gate_value _ _ _ _ _).
Qed.

Lemma in_input_nodes c n : In n (input_nodes c) <-> gate_at c n = Input.
Proof.
  unfold input_nodes. rewrite filter_In, in_map_iff. split.
  - intros [_ Hinput]. now destruct (gate_at c n).
  - intros Hinput. split; [|now rewrite Hinput]. exists (N.to_nat n). rewrite in_seq.
    destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside]; [unfold size in Hinside; lia|].
    now rewrite gate_at_outside in Hinput.
Qed.
