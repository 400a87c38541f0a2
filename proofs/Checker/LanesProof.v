(* Each lane computes the specification's signals for its event. *)
From Coq Require Import Bool List NArith ZArith Uint63 Lia.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Table Checker.Program Checker.ProgramProof Checker.Evaluation
  Checker.Lanes.
Import ListNotations.

Definition lane (i : nat) (w : int) : bool := Z.testbit (to_Z w) (Z.of_nat i).
Arguments lane : simpl never.

Lemma lane_and i a b : lane i (a land b) = lane i a && lane i b.
Proof. unfold lane. now rewrite land_spec', Z.land_spec. Qed.

Lemma lane_or i a b : lane i (a lor b) = lane i a || lane i b.
Proof. unfold lane. now rewrite lor_spec', Z.lor_spec. Qed.

Lemma lane_none i : lane i 0 = false.
Proof. apply Z.bits_0. Qed.

Lemma lane_all i : i < 63 -> lane i max_int = true.
Proof. intros Hlane. apply (Z.ones_spec_low 63). lia. Qed.

Lemma lane_complement i a : i < 63 -> lane i (complement a) = negb (lane i a).
Proof.
  intros Hlane. unfold lane, complement. rewrite lxor_spec', Z.lxor_spec. fold (lane i max_int).
  now rewrite lane_all, xorb_true_r.
Qed.

Lemma lane_shift i a : i < 63 -> lane i (a << 1) = match i with O => false | S i => lane i a end.
Proof.
  intros Hlane. unfold lane. rewrite lsl_spec. change wB with (2 ^ 63)%Z. rewrite to_Z_1, Z.mod_pow2_bits_low by lia.
  destruct i; [apply Z.mul_pow2_bits_low|rewrite Z.mul_pow2_bits; [f_equal|]]; lia.
Qed.

Lemma lane_where test jobs : forall i j, i < 63 -> nth_error jobs i = Some j -> lane i (lanes_where test jobs) = test j.
Proof.
  induction jobs as [|first jobs IH]; intros [|i] j Hlane Hnth; try discriminate;
    cbn [lanes_where nth_error] in *; rewrite lane_or, lane_shift by assumption.
  - injection Hnth as ->. now destruct (test j).
  - rewrite (IH i j) by (assumption || lia). destruct (test first); apply orb_false_r.
Qed.

Definition carries (i : nat) (a : rails) (x : signal) : Prop :=
  lane i (surely a) = match x with One => true | _ => false end /\
  lane i (maybe a) = match x with Zero => false | _ => true end.

Lemma update_rails_writes : writes get update_rails.
Proof.
  intros t n a i. unfold update_rails. destruct (_ && _) eqn:Hsame; [|apply get_put].
  destruct (sameP n i) as [<-|]; [|reflexivity]. apply andb_prop in Hsame as [Hsurely%eqb_correct Hmaybe%eqb_correct].
  destruct (get t n), a. cbn in *. congruence.
Qed.

Fixpoint annotated (jobs : list job) (ops : list operation) (n : int) : list (operation * int) :=
  match ops with
  | [] => []
  | op :: rest => (op, lanes_where (strikes_node n) jobs) :: annotated jobs rest (n + 1)%uint63
  end.

Lemma with_strikes_eq jobs ops : forall n done, with_strikes jobs ops n done = rev done ++ annotated jobs ops n.
Proof.
  induction ops as [|op ops IH]; intros n done; cbn [with_strikes annotated]; [now rewrite rev'_eq, app_nil_r|].
  rewrite IH. cbn. now rewrite <- app_assoc.
Qed.

Section Lane.
Context {m c p} (Hp : compiled m c p).
Variables (q : state) (e : event) (jobs : list job) (i : nat) (j : job).
Hypotheses (Hlane : i < 63) (Hjob : nth_error jobs i = Some j).
Hypothesis Hinputs : forall n, In n (input_list p) -> job_input j n = inputs e (num n).
Hypothesis Hsite : fault e = option_map num (job_site j).

Lemma carries_bool b : carries i (rails_of_bool b) (of_bool b).
Proof. destruct b; split; cbn; auto using lane_all, lane_none. Qed.

Lemma carries_not a x : carries i a x -> carries i (not_rails a) (not3 x).
Proof.
  intros [Hsurely Hmaybe]. unfold carries. cbn [not_rails surely maybe].
  rewrite !lane_complement, Hsurely, Hmaybe by assumption. now destruct x.
Qed.

Lemma carries_strike n a x : carries i a x ->
  carries i (strike_rails m (lanes_where (strikes_node n) jobs) a) (after_fault m e (num n) x).
Proof.
  intros Hcarries. pose proof (carries_not _ _ Hcarries) as Hinverse. unfold carries, strike_rails, blend.
  cbn [surely maybe]. rewrite !lane_or, !lane_and, lane_complement, (lane_where _ _ _ j) by assumption.
  unfold after_fault, strikes_node. rewrite Hsite. destruct (job_site j) as [site|]; [|exact Hcarries].
  cbn [option_map]. rewrite num_eqb. destruct (site =? n)%uint63; [|exact Hcarries].
  cbn [negb andb]. rewrite !orb_false_r. destruct m; [|exact Hinverse..]. split; cbn; auto using lane_all, lane_none.
Qed.

Lemma carries_operation t n op :
  evaluated c q e (values m c q e) get (carries i) t n -> (num n < size c)%N -> describes op (gate_at c (num n)) ->
  carries i (operation_rails t n op) (before_fault c q e (values m c q e) (num n)).
Proof.
  intros Hsofar Hinside Hop. pose proof (evaluated_operands Hp _ _ _ Hsofar Hinside Hop) as Hoperands.
  destruct op; cbn [operation_rails] in *; try exact Hoperands.
  1: destruct Hoperands as (x & Hx & ->); now apply carries_not.
  all: destruct Hoperands as (x & y & [Hx Hx'] & [Hy Hy'] & ->); unfold carries; cbn [surely maybe].
  all: rewrite ?lane_and, ?lane_or, Hx, Hx', Hy, Hy'; now destruct x, y.
Qed.

Lemma run_lanes_right ops : forall n t, listing c n ops -> evaluated c q e (values m c q e) get (carries i) t n ->
  forall a, (num a < size c)%N -> carries i (get (run_lanes m (annotated jobs ops n) n t) a) (values m c q e (num a)).
Proof.
  induction ops as [|op ops IH]; intros n t Hlisting Hsofar a Ha; cbn [annotated run_lanes listing] in *.
  - apply Hsofar; lia.
  - destruct Hlisting as (Hinside & Hsucc & Hop & Hrest). apply IH; try assumption.
    apply evaluated_step; auto using update_rails_writes.
    rewrite Semantics.values_equation by (assumption || apply Hp). now apply carries_strike, carries_operation.
Qed.

Theorem lane_values_right t n : (num n < size c)%N ->
  carries i (get (lane_values m p (batch_of p jobs) (bits_of p q) t) n) (values m c q e (num n)).
Proof.
  unfold lane_values, bits_of. cbn [batch_of struck_operations input_rails].
  rewrite with_strikes_eq, !tail_map_eq, map_map. apply run_lanes_right; [apply Hp|].
  apply (leaves_loaded Hp); [exact update_rails_writes|exact carries_bool|..].
  - apply Forall2_map_right. intros x _. apply carries_bool.
  - apply Forall2_map_right. intros a Hin. unfold carries. cbn [steady_rails surely maybe].
    rewrite (lane_where _ _ _ j), Hinputs by assumption. now destruct (inputs e _).
Qed.

End Lane.
