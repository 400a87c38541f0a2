(* The equations of Spec/Masking2.v have solutions, which [sweep] finds, and proofs go over them in its order. *)
From Coq Require Import Bool List NArith Arith FMapPositive Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.WellFormedProof Checker.Sweep.
Import ListNotations.
Local Open Scope N_scope.

Lemma gate_signal_ext count n g input input' cell cell' value value' : well_formed_gate count n g ->
  (forall a, a < n -> value a = value' a) -> (g = Input -> input = input') ->
  (forall start next, g = Cell start next -> cell start next = cell' start next) ->
  gate_signal input cell value g = gate_signal input' cell' value' g.
Proof. intros Hwf Hvalues Hinput Hcell. destruct g; cbn in *; rewrite ?Hvalues by tauto; auto. Qed.

Lemma of_bool_definite b : of_bool b <> Glitch.
Proof. now destruct b. Qed.

Lemma definite_bool a : a <> Glitch -> exists b, a = of_bool b.
Proof. destruct a; [now exists false|now exists true|easy]. Qed.

Lemma gate_signal_definite count n g b cell value : well_formed_gate count n g ->
  (forall a, a < n -> value a <> Glitch) -> (forall start next, g = Cell start next -> cell start next <> Glitch) ->
  gate_signal (of_bool b) cell value g <> Glitch.
Proof.
  intros Hwf Hvalues Hcell. destruct g as [| | |x|x|x y|x y]; cbn in *; auto using of_bool_definite.
  - specialize (Hvalues x Hwf). now destruct (value x).
  - generalize (Hvalues x (proj1 Hwf)), (Hvalues y (proj2 Hwf)). now destruct (value x), (value y).
  - generalize (Hvalues x (proj1 Hwf)), (Hvalues y (proj2 Hwf)). now destruct (value x), (value y).
Qed.

Section Sweep.
Variables (input : N -> signal) (cell : N -> bool -> N -> signal) (after : N -> signal -> signal).

Lemma sweep_keeps rest : forall n t i, i < n -> read (sweep_from input cell after rest n t) i = read t i.
Proof.
  induction rest as [|x rest IH]; intros n t i Hbefore; cbn [sweep_from]; [reflexivity|].
  rewrite IH, read_write by lia. destruct (N.eqb_spec i n); [lia|reflexivity].
Qed.

Theorem sweep_equation c n : well_formed_circuit c -> n < size c -> let value := read (sweep input cell after c) in
  value n = after n (gate_signal (input n) (cell n) value (gate_at c n)).
Proof.
  intros [Hwf _] Hinside. specialize (Hwf n). pose proof (proj2 (nth_node c n _) (conj Hinside eq_refl)) as Hnth.
  unfold sweep. pose proof (eq_sym (N2Nat.id n)) as Hn. rewrite <- (N.add_0_l (N.of_nat _)) in Hn.
  revert Hnth Hn. generalize (N.to_nat n) as i, 0 as from, (PositiveMap.empty signal) as t.
  induction (nodes c) as [|x rest IH]; intros [|i] from t Hnth Hn; try discriminate; cbn [sweep_from nth_error] in *.
  - injection Hnth as ->. replace from with n by lia. rewrite sweep_keeps, read_write, N.eqb_refl by lia. f_equal.
    apply (gate_signal_ext _ _ _ _ _ _ _ _ _ Hwf); try reflexivity. intros a Hbefore.
    rewrite sweep_keeps, read_write by lia. destruct (N.eqb_spec a n); [lia|reflexivity].
  - apply (IH i); [exact Hnth|lia].
Qed.

End Sweep.

(* Each node after those before it, and after all nodes of the cycle before. *)
Lemma run_ind c (Q : nat -> N -> Prop) :
  (forall t n, n < size c -> (forall a, a < n -> Q t a) -> (forall u a, t = S u -> a < size c -> Q u a) -> Q t n) ->
  forall t n, n < size c -> Q t n.
Proof.
  intros Hstep. induction t as [|t IHt]; intros n; induction n as [n IH] using (well_founded_ind N.lt_wf_0);
    intros Hinside; apply (Hstep _ _ Hinside); try (intros a Ha; apply IH; lia); [discriminate|].
  intros u a [= <-]. apply IHt.
Qed.

Lemma solution_exists c (after : nat -> N -> signal -> signal) (input : waveform) (first : N -> bool -> signal)
  (later : nat -> (N -> signal) -> N -> N -> signal) : well_formed_circuit c ->
  exists v : waveform, forall t n, n < size c ->
    let cell start next := match t with O => first n start | S t => later t (v t) n next end in
    v t n = after t n (gate_signal (input t n) cell (v t) (gate_at c n)).
Proof.
  intros Hwf. exists (fix v t := read (sweep (input t)
    (fun n start next => match t with O => first n start | S t => later t (v t) n next end) (after t) c)).
  intros [|t] n Hinside; exact (sweep_equation _ _ _ c n Hwf Hinside).
Qed.

(** * The specification's lists *)

Lemma listedP n l : reflect (In n l) (listed n l).
Proof.
  apply iff_reflect. unfold listed. rewrite existsb_exists. split; [exists n; now rewrite N.eqb_refl|].
  now intros (x & Hin & ->%N.eqb_eq).
Qed.

Lemma member_listed l n : member (set_of l) n = listed n l.
Proof. now destruct (memberP l n), (listedP n l). Qed.

Lemma nth_position n l : In n l -> nth_error l (N.to_nat (position n l)) = Some n.
Proof.
  induction l as [|x l IH]; [easy|]. cbn [position]. destruct (N.eqb_spec x n) as [->|Hother]; [reflexivity|].
  intros [|Hin]; [easy|]. rewrite N.add_1_l, N2Nat.inj_succ. exact (IH Hin).
Qed.

Lemma position_nth l j n : NoDup l -> nth_error l (N.to_nat j) = Some n -> position n l = j.
Proof.
  intros Hdistinct Hnth. symmetry.
  apply N2Nat.inj, (NoDup_nth_error l); [exact Hdistinct|apply nth_error_Some; congruence|].
  now rewrite nth_position by exact (nth_error_In _ _ Hnth).
Qed.

Lemma positions_position l n : NoDup l -> In n l -> lookup_or 0 (positions l) n = position n l.
Proof. intros Hdistinct Hin. symmetry. now apply position_nth, position_of. Qed.

(** * Runs of the two circuits *)

Section Runs.
Variable c : masking2.
Notation m := (basis c).
Hypothesis Hm : well_formed_masking m.

Theorem hardened_run_exists y u struck choice : exists w, hardened_run c y u struck choice w.
Proof.
  destruct (solution_exists (hardened m)
    (fun t n a => if listed n (struck t) then strike (fault_model (masking_faults m)) a else a)
    (fun t n => of_bool (y t n)) (fun n start => of_bool (if listed n (unknown c) then u n else start))
    (fun t w n next => of_bool (latch (w next) (choice t n))) (hardened_well_formed _ Hm)) as [w Hw].
  exists w. intros [|t] n Hinside; exact (Hw _ n Hinside).
Qed.

(* The source run in which the signals that [forced] gives are put in the place of the logic's. *)
Lemma forced_run_exists x (forced : nat -> N -> option bool) : exists v, forall t n, n < size (source m) ->
  v t n <> Glitch /\ v t n = match forced t n with Some b => of_bool b | None => source_logic c x v t n end.
Proof.
  pose proof (source_well_formed _ Hm) as Hwf.
  destruct (solution_exists (source m) (fun t n a => match forced t n with Some b => of_bool b | None => a end)
    (fun t n => of_bool (x t (position n (input_nodes (source m))))) (fun _ => of_bool)
    (fun t v n next => v (if period_ends c t || resetting c x t then next else n)) Hwf) as [v Hv].
  exists v. intros t n Hinside. split; [|exact (Hv t n Hinside)]. revert t n Hinside. apply run_ind.
  intros t n Hinside Hnow Hbefore. rewrite (Hv t n Hinside). destruct (forced t n); [apply of_bool_definite|].
  apply (gate_signal_definite _ _ _ _ _ _ (proj1 Hwf n) Hnow). intros start next Hgate.
  destruct t; [apply of_bool_definite|]. apply Hbefore; [reflexivity|]. destruct (_ || _); eauto using next_inside.
Qed.

Theorem source_run_exists x : exists v, source_run c x v.
Proof.
  destruct (forced_run_exists x (fun _ _ => None)) as [v Hv]. exists v. intros t n Hinside.
  destruct (Hv t n Hinside). auto.
Qed.

(* Until the first fault there are no glitches, and so the choices play no part. *)
Lemma same_until_struck y u struck choice w calm_choice calm until :
  hardened_run c y u struck choice w -> hardened_run c y u (fun _ => []) calm_choice calm ->
  (forall t, (t < until)%nat -> struck t = []) ->
  forall t n, n < size (hardened m) -> (t < until)%nat -> w t n = calm t n /\ calm t n <> Glitch.
Proof.
  intros Hw Hcalm Hquiet. pose proof (hardened_well_formed _ Hm) as Hwf.
  apply (run_ind _ (fun t n => (t < until)%nat -> w t n = calm t n /\ calm t n <> Glitch)).
  intros t n Hinside Hnow Hbefore Hearly.
  rewrite (Hw t n Hinside), (Hcalm t n Hinside), Hquiet by assumption. cbn [listed existsb]. split.
  - apply (gate_signal_ext _ _ _ _ _ _ _ _ _ (proj1 Hwf n)); [intros a Ha; now apply Hnow|reflexivity|].
    intros start next Hgate. destruct t as [|t]; [reflexivity|].
    destruct (Hbefore t next eq_refl (next_inside _ _ _ _ Hwf Hgate)) as [-> Hdefinite]; [lia|].
    now destruct (calm t next).
  - apply (gate_signal_definite _ _ _ _ _ _ (proj1 Hwf n)); [intros a Ha; now apply Hnow|].
    intros. apply of_bool_definite.
Qed.

End Runs.
