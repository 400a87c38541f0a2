(* The signals of a run over time, and what the monitors' small blocks of gates do to them. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Semantics Checker.Bursts Checker.Monitor
  Checker.MonitorLayout.

Lemma period_positive s : 0 < period s.
Proof. destruct s; cbn; lia. Qed.

Lemma next_phase p t : 0 < p ->
  if S (t mod p) =? p then S t mod p = 0 /\ S t / p = S (t / p) else S t mod p = S (t mod p) /\ S t / p = t / p.
Proof.
  intros Hp. pose proof (Nat.div_mod_eq t p). pose proof (Nat.mod_upper_bound t p ltac:(lia)).
  destruct (Nat.eqb_spec (S (t mod p)) p); split; symmetry.
  - apply (Nat.mod_unique _ _ (S (t / p))); lia.
  - apply (Nat.div_unique _ _ _ 0); lia.
  - apply (Nat.mod_unique _ _ (t / p)); lia.
  - apply (Nat.div_unique _ _ _ (S (t mod p))); lia.
Qed.

Lemma latch_bool b choice : latch (of_bool b) choice = b.
Proof. now destruct b. Qed.

Section Run.
(* [wave] has the signals of a circuit that meets the inputs and choices of [run]. *)
Variables (wave : nat -> N -> signal) (run : scenario).

(* Node [n] behaves as the gate [g] in every cycle. *)
Definition obeys (n : N) (g : gate) : Prop :=
  match g with
  | Const b => forall t, wave t n = of_bool b
  | Input => forall t, wave t n = of_bool (inputs (run t) n)
  | Cell start next =>
      forall t, wave t n = of_bool match t with O => start | S t => latch (wave t next) (choices (run t) n) end
  | Buf a => forall t, wave t n = wave t a
  | Not a => forall t, wave t n = not3 (wave t a)
  | And a b => forall t, wave t n = and3 (wave t a) (wave t b)
  | Or a b => forall t, wave t n = or3 (wave t a) (wave t b)
  end.

(* A ring of [p] cells from node 2 on, which starts in phase [offset]. *)
Lemma ring_turns p offset : 0 < p ->
  (forall i, i < p ->
     obeys (2 + N.of_nat i) (Cell (offset mod p =? i) (2 + N.of_nat (match i with O => p - 1 | S i => i end)))) ->
  forall t i, i < p -> wave t (2 + N.of_nat i) = of_bool ((t + offset) mod p =? i).
Proof.
  intros Hp Hring. induction t as [|t IH]; intros i Hi; rewrite (Hring i Hi); [reflexivity|].
  rewrite IH, latch_bool by (destruct i; lia). f_equal. apply eq_true_iff_eq. rewrite !Nat.eqb_eq. cbn [plus].
  pose proof (next_phase p (t + offset) Hp) as Hnext. destruct (Nat.eqb_spec (S ((t + offset) mod p)) p), i; lia.
Qed.

Lemma mux_wave base select a b t : laid obeys base (mux_gates base select a b) ->
  wave t (base + 3) = or3 (and3 (not3 (wave t select)) (wave t a)) (and3 (wave t select) (wave t b)).
Proof.
  intros Hblock. pose proof (Hblock 0%N _ eq_refl) as Hnot. rewrite N.add_0_r in Hnot.
  now rewrite (Hblock 3%N _ eq_refl), (Hblock 2%N _ eq_refl), (Hblock 1%N _ eq_refl), Hnot.
Qed.

End Run.

Lemma unstruck_obeys model P (run : storm) n g : well_formed_circuit P ->
  (forall t hit, In hit (hits (run t)) -> is_site (node_at P hit) = true) ->
  (n < size P)%N /\ node_at P n = Node g false -> obeys (signal_in model P run) (fun t => run t) n g.
Proof.
  intros HP Hsites [Hinside Hnode]. assert (Hgate : gate_at P n = g) by (unfold gate_at; now rewrite Hnode).
  assert (Hwave : forall t,
    signal_in model P run t n = gate_value (state_in model P run t) (run t) (signal_in model P run t) n g).
  { intros t. rewrite <- Hgate. apply signals_unstruck; try assumption.
    intros Hsite%Hsites. now rewrite Hnode in Hsite. }
  destruct g; try exact Hwave. intros t. rewrite Hwave.
  destruct t; cbn [gate_value state_in]; unfold initial_state, next_state; now rewrite Hgate.
Qed.

Lemma unstruck_obeys_singly model P run n g : well_formed_circuit P ->
  (forall t hit, fault (run t) = Some hit -> is_site (node_at P hit) = true) ->
  (n < size P)%N /\ node_at P n = Node g false -> obeys (signal_at model P run) run n g.
Proof.
  intros HP Hsites Hobeys%(unstruck_obeys model P (fun t => single (run t)) n g HP).
  - destruct g; intros t; specialize (Hobeys t); [| |destruct t|..]; now rewrite !(same_signals _ run) in Hobeys.
  - intros t hit Hfault%in_single. eauto.
Qed.
