(* The signals that control the problem with a power-up: the phase, the power-up's timer, the inputs and the resets. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Evidence2 Checker.WellFormed Checker.WellFormedProof
  Checker.WellFormed2Proof Checker.Monitor Checker.MonitorLayout Checker.Waves Checker.PowerUp Checker.PowerUpLayout.
Import ListNotations.

(* What the problem takes for source input [j]: its bit, or for a reset whether it is asserted. *)
Definition pin (c : masking2) (x : stream) (t : nat) (j : N) : bool :=
  match lookup (map_of (resets c)) j with Some level => eqb (x t j) level | None => x t j end.

(* Cycle [t] of the claim may hold a sample that is owed. *)
Definition is_clear (c : masking2) (x : stream) (t : nat) : bool :=
  negb ((t <? N.to_nat (power_time c)) || timed (scheme_of (basis c)) && resetting c x t).

Lemma laid_first {A} (Q : N -> A -> Prop) base x l : laid Q base (x :: l) -> Q base x.
Proof. intros Hall. rewrite <- (N.add_0_r base). now apply Hall. Qed.

Lemma firstn_next {A} (l : list A) : forall i x, nth_error l i = Some x -> firstn (S i) l = firstn i l ++ [x].
Proof. induction l as [|y l IH]; intros [|i] x Hnth; try discriminate; cbn in *; [congruence|]. now rewrite <- IH. Qed.

Section Control.
Context {c : masking2} {follows : list follow} {wave : nat -> N -> signal} {run : scenario} {x : stream}.
Notation m := (basis c).
Notation scheme := (scheme_of m).
Notation p := (period scheme).
Notation L := (plan_of c follows).
Notation obeys := (obeys wave run).
Context (Hadded : added c follows obeys).

Lemma phase i g : nth_error (phase_part c L) (N.to_nat i) = Some g -> obeys i g.
Proof. exact (phase_added _ _ _ Hadded i g). Qed.

Lemma constant_is t (b : bool) : wave t (if b then 1 else 0)%N = of_bool b.
Proof. destruct b; [exact (phase 1%N _ eq_refl t)|exact (phase 0%N _ eq_refl t)]. Qed.

Lemma ring_is : timed scheme = true ->
  forall t i, i < p -> wave t (2 + N.of_nat i) = of_bool ((t + (p - 1)) mod p =? i).
Proof.
  intros Htimed. apply (ring_turns _ run); [apply period_positive|]. intros i Hi. apply phase. unfold phase_part.
  destruct scheme; try discriminate; destruct i as [|[|[|i]]]; cbn in Hi; reflexivity || lia.
Qed.

Lemma phase_later t : (S t + (p - 1)) mod p = t mod p.
Proof.
  pose proof (period_positive scheme). replace (S t + (p - 1)) with (t + 1 * p) by lia. apply Nat.mod_add. lia.
Qed.

Lemma first_is t : timed scheme = true -> wave (S t) first_phase = of_bool (t mod p =? 0).
Proof. intros Htimed. rewrite <- phase_later. exact (ring_is Htimed (S t) 0 (period_positive _)). Qed.

Lemma last_is t : timed scheme = true ->
  wave t (last_phase scheme) = of_bool match t with O => true | S t => period_ends c t end.
Proof.
  intros Htimed. pose proof (ring_is Htimed t (p - 1)) as Hlast. unfold period_ends.
  destruct t; [|rewrite phase_later in Hlast]; destruct scheme; try discriminate; apply Hlast; cbn; lia.
Qed.

Lemma going_is t : timed scheme = true -> wave t (going scheme) = not3 (wave t (last_phase scheme)).
Proof. intros Htimed. apply (phase (going scheme) (Not _)). unfold phase_part. now destruct scheme. Qed.

(** * The power-up *)

Lemma chain_is t : forall j, (j <= power_time c)%N -> wave t (at_chain L + j) = of_bool (t <=? N.to_nat j).
Proof.
  assert (Hlink : forall j, (j < power_time c)%N -> obeys (at_chain L + N.succ j) (Cell true (at_chain L + j))).
  { intros j Hj. replace (at_chain L + N.succ j)%N with (at_chain L + 1 + 1 * j)%N by lia.
    exact (laid_first _ _ _ [] (chain_added _ _ _ Hadded j _ (link_at _ _ Hj))). }
  induction t as [|t IH]; intros j Hj; destruct (N.zero_or_succ j) as [->|[i ->]];
    rewrite ?(loading_added _ _ _ Hadded 0%N _ eq_refl), ?Hlink by lia; try reflexivity.
  - now rewrite (constant_is t false).
  - now rewrite IH, latch_bool, N2Nat.inj_succ by lia.
Qed.

Lemma loading_is t : wave t (loading L) = of_bool (t <=? 0).
Proof. unfold loading. rewrite <- (N.add_0_r (at_chain L)). apply (chain_is t 0%N). lia. Qed.

Lemma powering_is t : wave t (powering c L) = of_bool (t <=? N.to_nat (power_time c)).
Proof. apply chain_is. lia. Qed.

Lemma load_gate_is n start d t : obeys n (load_gate c L start d) ->
  wave t n = match t with O => of_bool start | S _ => wave t d end.
Proof.
  pose proof (laid_first _ _ _ _ (running_added _ _ _ Hadded)) as Hrunning.
  destruct start; intros Hgate; rewrite Hgate, ?Hrunning, loading_is; destruct t; try reflexivity;
    now destruct (wave _ d).
Qed.

(** * Inputs and resets *)

Context (Hc : well_formed_masking2 c) (Hx : legal_inputs c x).
Context (Hpins : forall t j, (j < count (source_inputs m))%N ->
           inputs (run (S t)) (at_holders L + holder_size scheme * j) = pin c x t j).

Lemma reset_pin j level t : In (j, level) (resets c) -> pin c x t j = eqb (x t j) level.
Proof. intros Hin. unfold pin. now rewrite (lookup_distinct _ _ _ (resets_distinct _ Hc) Hin). Qed.

Lemma data_pin j t : ~ In j (map fst (resets c)) -> pin c x t j = x t j.
Proof.
  intros Hdata. unfold pin. pose proof (lookup_map_of (resets c) j) as Hfound.
  destruct (lookup _ j); [now apply (in_map fst) in Hfound|reflexivity].
Qed.

Lemma count_inputs : count (source_inputs m) = N.of_nat (length (input_nodes (source m))).
Proof. unfold source_inputs. now rewrite count_eq, nodes_where_inputs. Qed.

Lemma held_is j t : (j < count (source_inputs m))%N -> wave (S t) (held_input c L j) = of_bool (pin c x t j).
Proof.
  intros Hj. pose proof (fun t => Hpins t j Hj) as Hpin. rewrite count_eq in Hj.
  pose proof (holders_added _ _ _ Hadded j _ (nth_error_nth' (source_inputs m) 0%N (n := N.to_nat j) ltac:(lia)))
    as Hblock.
  unfold held_input, holder_block in *. set (base := (at_holders L + _)%N) in *. destruct (timed scheme) eqn:Htimed.
  2: now rewrite (Hblock 0%N _ eq_refl), N.add_0_r, Hpin.
  pose proof (laid_first _ _ _ _ Hblock) as Hinput. pose proof (Hblock 2%N _ eq_refl) as Htaken.
  assert (Htake : forall t,
    wave (S t) (base + 2) = of_bool ((member (reset_places L) j || (t mod p =? 0)) && pin c x t j)).
  { intros u. destruct (member _ j); rewrite Htaken, Hinput, Hpin, ?first_is by assumption; [reflexivity|].
    now destruct (_ =? 0), (pin c x u j). }
  pose proof (period_positive scheme) as Hp.
  induction t as [|t IH]; rewrite (Hblock 3%N _ eq_refl), Htake, (Hblock 1%N _ eq_refl), (Hblock 4%N _ eq_refl),
    going_is, last_is by assumption.
  { rewrite Nat.mod_0_l, orb_true_r by lia. now destruct (wave 0 _), (pin c x 0 j). }
  rewrite IH. pose proof (next_phase p t Hp) as Hnext. fold (period_ends c t) in Hnext.
  destruct (period_ends c t) eqn:Hends, Hnext as [-> _].
  { rewrite orb_true_r. now destruct (pin c x t j), (pin c x (S t) j). }
  pose proof (keyed_place fst (resets c) j) as Hplace. unfold member. cbn [plan_of reset_places]. destruct (lookup _ j).
  - destruct Hplace as ([i level] & Hin%nth_error_In & <-). cbn [fst]. rewrite !(reset_pin _ _ _ Hin).
    destruct (eqb_spec (x t i) level) as [Hasserted|]; [|now destruct (eqb _ _)].
    now rewrite (reset_stays _ _ Hx _ _ _ Hin Hends Hasserted), eqb_reflx.
  - rewrite !data_pin, (data_held _ _ Hx) by assumption. now destruct (x t j).
Qed.

Lemma asserted_is r j level t : nth_error (resets c) (N.to_nat r) = Some (j, level) ->
  wave (S t) (at_resets L + 3 * r) = of_bool (eqb (x t j) level).
Proof.
  intros Hnth. pose proof (laid_first _ _ _ _ (resets_added _ _ _ Hadded _ _ Hnth)) as Hgate.
  apply nth_error_In in Hnth.
  pose proof (resets_in_range _ Hc _ (in_map fst _ _ Hnth)) as Hrange. cbn [fst] in *.
  destruct (reset_again c) eqn:Hagain; rewrite Hgate, powering_is;
    destruct (Nat.leb_spec (S t) (N.to_nat (power_time c))).
  1, 3: now rewrite (reset_at_first _ _ Hx _ _ _ Hnth), eqb_reflx.
  - rewrite held_is, (reset_pin _ _ _ Hnth) by (rewrite count_inputs; lia). now destruct (eqb _ _).
  - rewrite (reset_once _ _ Hx _ _ _ Hnth) by (assumption || lia). now destruct level.
Qed.

Theorem value_is j t : N.to_nat j < length (input_nodes (source m)) -> wave (S t) (input_value c L j) = of_bool (x t j).
Proof.
  intros Hj. unfold input_value. pose proof (keyed_place fst (resets c) j) as Hplace.
  change (reset_places L) with (positions (tail_map fst (resets c))). destruct (lookup _ j) as [r|].
  - destruct Hplace as ([i level] & Hnth & <-). pose proof (resets_added _ _ _ Hadded _ _ Hnth 1%N _ eq_refl) as Hgate.
    cbn [fst snd] in *. destruct level; rewrite Hgate, (asserted_is _ _ _ _ Hnth); now destruct (x t i).
  - now rewrite held_is, data_pin by (assumption || rewrite count_inputs; lia).
Qed.

Lemma resetting_is t : wave (S t) (any_reset L (count (resets c))) = of_bool (resetting c x t).
Proof.
  unfold resetting. rewrite count_eq. rewrite <- (firstn_all (resets c)) at 2. generalize (le_n (length (resets c))).
  generalize (length (resets c)) at 1 3 4. intros r. induction r as [|r IH]; intros Hr; [exact (constant_is _ false)|].
  destruct (nth_error (resets c) r) as [[j level]|] eqn:Hnth; [|apply nth_error_None in Hnth; lia].
  rewrite (firstn_next _ _ _ Hnth), existsb_app. rewrite <- (Nat2N.id r) in Hnth.
  unfold any_reset. rewrite (proj2 (N.eqb_neq _ _)), Nat2N.inj_succ, N.pred_succ by lia.
  rewrite (resets_added _ _ _ Hadded _ _ Hnth 2%N _ eq_refl), IH, (asserted_is _ _ _ _ Hnth) by lia. cbn [existsb].
  now destruct (existsb _ _), (eqb _ _).
Qed.

Theorem stepping_is t : timed scheme = true -> wave (S t) (stepping L) = of_bool (period_ends c t || resetting c x t).
Proof.
  intros Htimed. pose proof (control_added _ _ _ Hadded) as Hblock. unfold control_part in Hblock.
  rewrite Htimed in Hblock.
  unfold stepping. rewrite (laid_first _ _ _ _ Hblock), last_is, resetting_is by assumption.
  now destruct (period_ends c t), (resetting c x t).
Qed.

Theorem clear_is t : wave (S t) (clear c L) = of_bool (is_clear c x t).
Proof.
  pose proof (control_added _ _ _ Hadded) as Hblock. unfold control_part, clear, is_clear, Nat.ltb in *.
  destruct (timed scheme).
  - rewrite (Hblock 2%N _ eq_refl), (Hblock 1%N _ eq_refl), powering_is, resetting_is.
    now destruct (_ <=? _), (resetting c x t).
  - rewrite (Hblock 0%N _ eq_refl), powering_is. now destruct (_ <=? _).
Qed.

End Control.
