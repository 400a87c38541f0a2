(* Cycles in which any number of nodes are struck. Those of Spec/Netlist.v, with one at most, are a special case. *)
From Coq Require Import Bool List NArith Arith FMapPositive Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2 Checker.Semantics Checker.Sweep Checker.SweepProof.
Import ListNotations.

(* The [hits] take the place of the event's own fault. *)
Record burst := Burst { world :> event; hits : list N }.

Definition after_hits (m : model) (e : burst) (n : N) (a : signal) : signal :=
  if listed n (hits e) then strike m a else a.

Definition signals (m : model) (c : circuit) (q : state) (e : burst) : N -> signal :=
  read (sweep (fun n => of_bool (inputs e n)) (fun n _ _ => of_bool (q n)) (after_hits m e) c).

Definition storm := nat -> burst.

Fixpoint state_in (m : model) (c : circuit) (s : storm) (t : nat) : state :=
  match t with O => initial_state c | S t => next_state c (s t) (signals m c (state_in m c s t) (s t)) end.

Definition signal_in (m : model) (c : circuit) (s : storm) (t : nat) : N -> signal :=
  signals m c (state_in m c s t) (s t).

(* As [legal], with up to [at_once] faults in a cycle. *)
Definition legal_storm (f : faults) (at_once : N) (targets : N -> Prop) (s : storm) : Prop :=
  (forall t, length (hits (s t)) <= N.to_nat at_once) /\
  forall t n, In n (hits (s t)) ->
    targets n /\ (quiet f <= N.of_nat t)%N /\
    forall later, t < later -> hits (s later) <> [] -> (N.of_nat t + spacing f <= N.of_nat later)%N.

(** * The equations of a cycle *)

Section Cycle.
Variables (m : model) (c : circuit).
Hypothesis Hwf : well_formed_circuit c.

Lemma signals_equation q (e : burst) n : (n < size c)%N ->
  signals m c q e n = after_hits m e n (gate_value q e (signals m c q e) n (gate_at c n)).
Proof. exact (sweep_equation _ _ _ c n Hwf). Qed.

Lemma signals_unstruck q (e : burst) n : (n < size c)%N -> ~ In n (hits e) ->
  signals m c q e n = gate_value q e (signals m c q e) n (gate_at c n).
Proof.
  intros Hinside Hspared. rewrite signals_equation by assumption. unfold after_hits. now destruct (listedP n (hits e)).
Qed.

Lemma signals_definite q (e : burst) : m <> ModelSet -> forall n, (n < size c)%N -> signals m c q e n <> Glitch.
Proof.
  intros Hmodel n. induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros Hinside.
  assert (Hgate : gate_value q e (signals m c q e) n (gate_at c n) <> Glitch).
  { apply (gate_signal_definite _ _ _ (inputs e n) (fun _ _ => of_bool (q n)) _ (proj1 Hwf n));
      [intros a Ha; apply IH; lia|intros; apply of_bool_definite]. }
  rewrite signals_equation by assumption. unfold after_hits. now destruct (listed _ _), m, (gate_value _ _ _ _ _).
Qed.

(* Two circuits have the same signals on a set of nodes that reads no others, if they are alike there. *)
Lemma signals_alike other (kept : N -> Prop) q q' (e e' : burst) : well_formed_circuit other -> size other = size c ->
  (forall n a value value', kept n -> (forall i, (i < n)%N -> kept i -> value i = value' i) ->
     after_hits m e' n a = after_hits m e n a /\
     gate_value q' e' value n (gate_at other n) = gate_value q e value' n (gate_at c n)) ->
  forall n, (n < size c)%N -> kept n -> signals m other q' e' n = signals m c q e n.
Proof.
  intros Hother Hsize Halike n. induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros Hinside Hkept.
  rewrite signals_equation by assumption. etransitivity; [apply sweep_equation; [exact Hother|lia]|].
  destruct (Halike n (gate_value q e (signals m c q e) n (gate_at c n)) (signals m other q' e') (signals m c q e) Hkept)
    as [<- <-]; [intros i Hi; apply IH; lia|reflexivity].
Qed.

End Cycle.

(** * One fault at most *)

Definition struck_in (s : scenario) (t : nat) : list N := match fault (s t) with Some n => [n] | None => [] end.

Definition single (e : event) : burst := Burst e (match fault e with Some n => [n] | None => [] end).

Lemma in_single e n : In n (hits (single e)) <-> fault e = Some n.
Proof. cbn [single hits]. destruct (fault e); cbn; intuition congruence. Qed.

Lemma signals_single m c q e (b : burst) : inputs b = inputs e -> hits b = hits (single e) ->
  signals m c q b = values m c q e.
Proof.
  intros Hinputs Hhits. unfold signals, values, sweep. f_equal. generalize 0%N, (PositiveMap.empty signal).
  induction (nodes c) as [|x rest IH]; intros n t; [reflexivity|]. cbn [sweep_from evaluate]. rewrite IH, Hinputs.
  do 2 f_equal. unfold after_hits, after_fault. rewrite Hhits. cbn [single hits].
  destruct (fault e) as [hit|]; [|reflexivity].
  cbn [listed existsb]. now rewrite orb_false_r, N.eqb_sym.
Qed.

Section Same.
Variables (s : storm) (r : scenario).
Hypothesis Hsame : forall t, inputs (s t) = inputs (r t) /\ choices (s t) = choices (r t) /\ hits (s t) = struck_in r t.

Lemma same_signals m c t : signal_in m c s t = signal_at m c r t.
Proof.
  unfold signal_in, signal_at. rewrite (signals_single m c _ (r t)) by apply Hsame. f_equal.
  induction t as [|t IH]; [reflexivity|]. cbn [state_in state_at].
  rewrite IH, (signals_single m c _ (r t)) by apply Hsame.
  unfold next_state. now rewrite (proj1 (proj2 (Hsame t))).
Qed.

Lemma same_legality f targets : legal_storm f 1 targets s <-> legal f targets r.
Proof.
  assert (Hin : forall t n, In n (hits (s t)) <-> fault (r t) = Some n).
  { intros t n. rewrite (proj2 (proj2 (Hsame t))). apply in_single. }
  assert (Hsome : forall t, hits (s t) <> [] <-> fault (r t) <> None).
  { intros t. rewrite (proj2 (proj2 (Hsame t))). unfold struck_in. now destruct (fault _). }
  split; [intros [_ Hlegal]|intros Hlegal; split].
  1, 3: intros t n (Htarget & Hquiet & Hapart)%Hin%Hlegal; repeat split; try assumption; intros later Hlater ?%Hsome;
    auto.
  intros t. rewrite (proj2 (proj2 (Hsame t))). unfold struck_in. destruct (fault _); cbn; lia.
Qed.

End Same.
