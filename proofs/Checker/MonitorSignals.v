(* The signals in the problem of a masking claim: the phase, the held inputs, the source and the hardened circuit. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.WellFormed Checker.WellFormedProof
  Checker.Monitor Checker.MonitorLayout Checker.Waves.
Import ListNotations.

(* The problem's scenario [run] gives the source the inputs [x], and the hardened circuit the scenario [s]. *)
Record corresponds (m : masking) (run : scenario) (x : nat -> N -> bool) (s : scenario) : Prop := {
  only_sites : forall t n, fault (run t) = Some n -> is_site (node_at (monitored m) n) = true;
  same_faults : forall t, fault (run t) = option_map (N.add (hardened_base m)) (fault (s t));
  same_choices : forall t n, (n < size (hardened m))%N -> choices (run t) (hardened_base m + n) = choices (s t) n;
  same_free_inputs : forall t n, feed_of m n = Free -> inputs (run t) (hardened_base m + n) = inputs (s t) n;
  same_source_inputs : forall i j n, nth_error (source_inputs m) (N.to_nat j) = Some n ->
    inputs (run (period (scheme_of m) * i)) (holder_base (scheme_of m) j) = x i n;
  properly_fed : fed m x s
}.

Lemma source_definite c x i n : well_formed_circuit c -> exists b, fault_free_signal c x i n = of_bool b.
Proof.
  intros Hwf. assert (Hdefinite : definite (fault_free_signal c x i n)) by (apply values_definite; auto).
  destruct (fault_free_signal c x i n); [now exists false|now exists true|easy].
Qed.

Section Signals.
Context {m run x s} (Hm : well_formed_masking m) (HP : well_formed_circuit (monitored m))
  (Hrun : corresponds m run x s).
Notation scheme := (scheme_of m).
Notation p := (period scheme).
Notation model := (fault_model (masking_faults m)).
Notation wave := (signal_at model (monitored m) run).
Notation obeys := (obeys wave run).
Notation source_signal := (fault_free_signal (source m) x).

Lemma spare_obeys n g : is_spare m n g -> obeys n g.
Proof. exact (unstruck_obeys_singly _ _ _ n g HP (only_sites _ _ _ _ Hrun)). Qed.

Lemma spares_obey base gates : laid (is_spare m) base gates -> laid obeys base gates.
Proof. intros Hall i g Hnth. now apply spare_obeys, Hall. Qed.

(** * The phase *)

Lemma clock i g : nth_error (clock_gates scheme) (N.to_nat i) = Some g -> obeys i g.
Proof. exact (spares_obey _ _ (clock_laid _ (parts m)) i g). Qed.

Lemma constant_wave t (b : bool) : wave t (if b then 1 else 0)%N = of_bool b.
Proof. destruct b; [exact (clock 1%N _ eq_refl t)|exact (clock 0%N _ eq_refl t)]. Qed.

Lemma ring_wave t : timed scheme = true -> forall i, i < p -> wave t (2 + N.of_nat i) = of_bool (t mod p =? i).
Proof.
  intros Htimed. replace (t mod p) with ((t + 0) mod p) by now rewrite Nat.add_0_r.
  apply (ring_turns _ run); [apply period_positive|]. intros i Hi. apply clock.
  destruct scheme; try discriminate; destruct i as [|[|[|i]]]; cbn in Hi; reflexivity || lia.
Qed.

Lemma first_wave t : timed scheme = true -> wave t first_phase = of_bool (t mod p =? 0).
Proof. intros Htimed. exact (ring_wave t Htimed 0 (period_positive _)). Qed.

Lemma last_wave t : timed scheme = true -> wave t (last_phase scheme) = of_bool (S (t mod p) =? p).
Proof.
  intros Htimed. pose proof (ring_wave t Htimed (p - 1)) as Hlast.
  destruct scheme; try discriminate; apply Hlast; cbn; lia.
Qed.

Lemma going_wave t : timed scheme = true -> wave t (going scheme) = not3 (wave t (last_phase scheme)).
Proof. intros Htimed. apply (clock (going scheme) (Not _)). now destruct scheme. Qed.

Lemma due_wave t : timed scheme = true -> wave t (due scheme) = of_bool ((S (t mod p) =? p) && (2 <=? t)).
Proof.
  intros Htimed. pose proof (last_wave t Htimed) as Hlast. pose proof clock as Hclock.
  destruct scheme; try discriminate.
  - etransitivity; [exact Hlast|]. destruct t as [|[|t]]; [reflexivity..|]. now rewrite andb_true_r.
  - cbn [due last_phase] in *. rewrite (Hclock 7%N _ eq_refl), Hlast, (Hclock 6%N _ eq_refl).
    destruct t as [|t]; [reflexivity|]. rewrite (Hclock 5%N _ eq_refl), latch_bool.
    destruct t as [|t]; [reflexivity|]. rewrite (constant_wave t true). now destruct (_ =? _).
Qed.

(** * The source *)

Lemma held_wave j n t :
  nth_error (source_inputs m) (N.to_nat j) = Some n -> wave t (held scheme j) = of_bool (x (t / p) n).
Proof.
  intros Hnth. pose proof (fun i => same_source_inputs _ _ _ _ Hrun i j n Hnth) as Hinput.
  assert (Hblock : laid obeys (holder_base scheme j) (holder_gates scheme (holder_base scheme j))).
  { apply spares_obey, (laid_blocks _ (holder_size scheme) _ _ _ _ _ (holders_laid _ (parts m)) Hnth). intros [].
    now destruct scheme. }
  unfold held, holder_gates in *. set (base := holder_base scheme j) in *. destruct (timed scheme) eqn:Htimed.
  2: { rewrite (Hblock 0%N _ eq_refl), N.add_0_r, <- Hinput. replace p with 1 by now destruct scheme.
       now rewrite Nat.div_1_r, Nat.mul_1_l. }
  pose proof (Hblock 0%N _ eq_refl) as Hpin. rewrite N.add_0_r in Hpin. pose proof (period_positive scheme) as Hp.
  assert (Hheld : forall t, wave t (base + 1) = of_bool (negb (t mod p =? 0) && x (t / p) n) ->
      wave t (base + 3) = of_bool (x (t / p) n)).
  { intros u Hkept. rewrite (Hblock 3%N _ eq_refl), (Hblock 2%N _ eq_refl), Hkept, first_wave, Hpin by assumption.
    destruct (Nat.eqb_spec (u mod p) 0) as [Hexact%Nat.div_exact|_]; [|lia|now destruct (x _ n)].
    rewrite <- Hinput, <- Hexact. now destruct (inputs _ base). }
  induction t as [|t IH]; apply Hheld; rewrite (Hblock 1%N _ eq_refl); [now rewrite Nat.mod_0_l by lia|].
  rewrite (Hblock 4%N _ eq_refl), IH, going_wave, last_wave by assumption.
  pose proof (next_phase p t Hp) as Hnext. destruct (S (t mod p) =? p), Hnext as [-> ->]; now destruct (x (t / p) n).
Qed.

Lemma source_obeys n : (n < size (source m))%N ->
  obeys (source_base m + n) (source_gate scheme (source_base m) (mux_base m) (positions (source_inputs m))
                               (positions (slowed_cells m)) n (gate_at (source m) n)).
Proof. intros Hinside. exact (spare_obeys _ _ (laid_numbered _ _ _ _ n (source_laid _ (parts m)) Hinside)). Qed.

Lemma source_cell_steps n start next : gate_at (source m) n = Cell start next ->
  wave 0 (source_base m + n) = of_bool start /\
  forall t a b, wave t (source_base m + n) = of_bool a -> wave t (source_base m + next) = of_bool b ->
    wave (S t) (source_base m + n) = of_bool (if S (t mod p) =? p then b else a).
Proof.
  intros Hgate. assert (Hinside : (n < size (source m))%N) by (apply gate_inside; now rewrite Hgate).
  pose proof (source_obeys n Hinside) as Hcell. rewrite Hgate in Hcell. cbn [source_gate shift] in Hcell.
  destruct (timed scheme) eqn:Htimed; (split; [apply Hcell|]); intros t a b Ha Hb; rewrite Hcell.
  2: { rewrite Hb, latch_bool. now destruct scheme. }
  assert (Hin : In n (slowed_cells m)) by (unfold slowed_cells; now rewrite Htimed, in_nodes_where, Hgate).
  pose proof (laid_blocks _ 4 _ _ _ _ _ (muxes_laid _ (parts m)) (position_of _ _ Hin) ltac:(now intros [])) as Hblock.
  rewrite (mux_wave _ _ _ _ _ _ _ (spares_obey _ _ Hblock)), lookup_or_by_position. fold (node_at (source m) n).
  unfold next_of. fold (gate_at (source m) n). rewrite Hgate, Ha, Hb, last_wave by assumption.
  now destruct (_ =? p), a, b.
Qed.

Lemma source_cycle t :
  (forall n start next, gate_at (source m) n = Cell start next ->
     wave t (source_base m + n) = of_bool (state_at ModelSet (source m) (fault_free x) (t / p) n)) ->
  forall n, (n < size (source m))%N -> source_signal (t / p) n = wave t (source_base m + n).
Proof.
  intros Hcells. apply (values_unique _ _ _ _ (fun n => wave t (source_base m + n))); [apply Hm|]. intros n Hinside.
  pose proof (source_obeys n Hinside) as Hobeys. destruct (gate_at (source m) n) eqn:Hgate; try exact (Hobeys t).
  - rewrite (Hobeys t). apply held_wave, position_of, in_nodes_where. now rewrite Hgate.
  - exact (Hcells _ _ _ Hgate).
Qed.

Theorem source_wave t : forall n, (n < size (source m))%N -> source_signal (t / p) n = wave t (source_base m + n).
Proof.
  pose proof (period_positive scheme) as Hp. pose proof (source_well_formed _ Hm) as Hwf.
  induction t as [|t IH]; apply source_cycle; intros n start next Hgate; destruct (source_cell_steps _ _ _ Hgate)
    as [Hstart Hstep].
  - rewrite Nat.div_0_l by lia. cbn [state_at]. unfold initial_state. now rewrite Hgate.
  - assert (Hinside : (n < size (source m))%N) by (apply gate_inside; now rewrite Hgate).
    destruct (source_definite (source m) x (t / p) next Hwf) as [b Hb].
    rewrite (Hstep t (state_at ModelSet (source m) (fault_free x) (t / p) n) b).
    + pose proof (next_phase p t Hp) as Hnext. destruct (S (t mod p) =? p), Hnext as [_ ->]; [|reflexivity].
      cbn [state_at]. unfold next_state. rewrite Hgate. unfold fault_free_signal, signal_at in Hb.
      now rewrite Hb, latch_bool.
    + rewrite <- IH by assumption. unfold fault_free_signal, signal_at. now rewrite values_equation, Hgate.
    + rewrite <- IH; eauto using next_inside.
Qed.

Lemma delayed_wave j y t : scheme = Dtr -> nth_error (outputs (source m)) (N.to_nat j) = Some y ->
  wave (3 + t) (delay_base m + 3 * j + 2) = source_signal (t / p) y.
Proof.
  intros Hdtr Hnth.
  assert (Hdelayed : nth_error (delayed_outputs m) (N.to_nat j) = Some y) by (unfold delayed_outputs; now rewrite Hdtr).
  pose proof (spares_obey _ _ (laid_blocks _ 3 _ _ _ _ _ (delays_laid _ (parts m)) Hdelayed ltac:(now intros [])))
    as Hblock.
  pose proof (Hblock 0%N _ eq_refl) as Hfirst. rewrite N.add_0_r in Hfirst. cbn [plus].
  rewrite (Hblock 2%N _ eq_refl), (Hblock 1%N _ eq_refl), Hfirst, <- source_wave by (eapply Hm, nth_error_In, Hnth).
  destruct (source_definite (source m) x (t / p) y (source_well_formed _ Hm)) as [b ->]. now rewrite !latch_bool.
Qed.

(** * The hardened circuit *)

Lemma hardened_gate n : (n < size (hardened m))%N ->
  gate_at (monitored m) (hardened_base m + n) =
  if is_input (gate_at (hardened m) n) then fed_gate scheme (feed_of m n)
    else shift (hardened_base m) (gate_at (hardened m) n).
Proof. intros [_ Hnode]%hardened_at. unfold gate_at at 1. now rewrite Hnode. Qed.

Lemma fed_value q t n :
  gate_value q (run t) (wave t) (hardened_base m + n) (fed_gate scheme (feed_of m n)) = of_bool (inputs (s t) n).
Proof.
  pose proof (same_free_inputs _ _ _ _ Hrun t n) as Hfree.
  destruct (feed_listed m n) as [Hfeed|Hlisted]; [rewrite Hfeed; cbn; now rewrite Hfree|].
  pose proof (properly_fed _ _ _ _ Hrun _ _ Hlisted t) as Hfed.
  destruct (feed_of m n) as [j| |b]; cbn [fed_gate gate_value].
  - rewrite Hfed. apply held_wave. unfold source_inputs. rewrite nodes_where_inputs.
    apply in_combine_r, (feeds_in_range _ Hm) in Hlisted. apply nth_error_nth'. lia.
  - now rewrite Hfree.
  - rewrite Hfed. apply constant_wave.
Qed.

Lemma hardened_cycle t :
  (forall n start next, (n < size (hardened m))%N -> gate_at (hardened m) n = Cell start next ->
     state_at model (monitored m) run t (hardened_base m + n)%N = state_at model (hardened m) s t n) ->
  forall n, (n < size (hardened m))%N -> signal_at model (hardened m) s t n = wave t (hardened_base m + n).
Proof.
  intros Hcells. apply (values_unique _ _ _ _ (fun n => wave t (hardened_base m + n))); [apply Hm|]. intros n Hinside.
  unfold signal_at at 1.
  rewrite values_equation, hardened_gate by (assumption || now apply hardened_at).
  set (expected := gate_value _ (s t) _ _ _). replace (gate_value _ (run t) _ _ _) with expected; subst expected.
  - unfold after_fault. rewrite (same_faults _ _ _ _ Hrun). destruct (fault (s t)) as [hit|]; [|reflexivity].
    cbn [option_map].
    destruct (N.eqb_spec hit n), (N.eqb_spec (hardened_base m + hit) (hardened_base m + n)); reflexivity || lia.
  - destruct (gate_at (hardened m) n) eqn:Hgate; try reflexivity; [symmetry; apply fed_value|].
    cbn [is_input shift gate_value]. now rewrite (Hcells _ _ _ Hinside Hgate).
Qed.

Theorem hardened_wave t :
  forall n, (n < size (hardened m))%N -> signal_at model (hardened m) s t n = wave t (hardened_base m + n).
Proof.
  induction t as [|t IH]; apply hardened_cycle; intros n start next Hinside Hgate; cbn [state_at];
    unfold initial_state, next_state; rewrite hardened_gate, Hgate by assumption; [reflexivity|]. cbn [is_input shift].
  rewrite (same_choices _ _ _ _ Hrun) by assumption. f_equal. symmetry.
  exact (IH _ (next_inside _ _ _ _ (hardened_well_formed _ Hm) Hgate)).
Qed.

End Signals.
