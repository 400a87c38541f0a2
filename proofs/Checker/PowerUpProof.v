(* A masking claim with a power-up holds if its problem is safe. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.Evidence2 Checker.WellFormedProof
  Checker.Monitor Checker.MonitorLayout Checker.Waves Checker.MonitorComparison Checker.SweepProof Checker.Bursts
  Checker.WellFormed2Proof Checker.LimitsProof Checker.Clocks Checker.ClocksProof Checker.PowerUp Checker.PowerUpLayout
  Checker.PowerUpControl Checker.PowerUpCircuits Checker.PowerUpExcuses.
Import ListNotations.

Lemma check_follows_sound c follows done :
  check_follows c follows = Ok done -> forall f, In f follows -> In (follower f) (open_cells c).
Proof.
  intros H f Hin. rewrite <- (snd_numbered follows) in Hin. apply in_map_iff in Hin as ([j g] & <- & Hin).
  apply (check_all_ok _ _ _ H) in Hin. required Hin as Hopen. cbn [snd].
  now destruct (memberP (open_cells c) (follower g)).
Qed.

Section Sound.
Variables (c : masking2) (follows : list follow).
Notation m := (basis c).
Notation scheme := (scheme_of m).
Notation p := (period scheme).
Notation L := (plan_of c follows).
Notation P := (loaded_circuit c follows L).
Notation model := (fault_model (masking_faults m)).
Hypotheses (Hc : well_formed_masking2 c) (Hopen : forall f, In f follows -> In (follower f) (open_cells c)).
Let Hm := basis_well_formed _ Hc.

(* Between resets, the source's signals stay as they are for a whole period. *)
Lemma source_steady u calm x v t : legal_inputs c x -> chosen c follows u calm x v -> N.to_nat (power_time c) <= t ->
  period_ends c t = false -> resetting c x t = false -> resetting c x (S t) = false ->
  forall n, (n < size (source m))%N -> v (S t) n = v t n.
Proof.
  intros Hx Hv Hlate Hgoing Hfree Hstill n. induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros Hinside.
  pose proof (settled_in_time _ Hc) as Hsettled. rewrite (proj2 (Hv (S t) n Hinside)). unfold forced at 1.
  rewrite (proj2 (Nat.leb_gt _ _)) by lia. destruct (is_cell (gate_at (source m) n)) eqn:Hcell.
  { unfold source_logic. rewrite Hgoing, Hfree. now destruct (gate_at _ n). }
  rewrite (proj2 (Hv t n Hinside)). destruct (forced _ _ _ _ t n) eqn:Hforced.
  { apply forced_is_open in Hforced as [Hin%(open_are_cells _ Hc) _]; [congruence|exact Hopen]. }
  apply (gate_signal_ext _ _ _ _ _ _ _ _ _ (proj1 (source_well_formed _ Hm) n));
    [intros a Ha; apply IH; lia|intros _; f_equal|intros start next Hgate; now rewrite Hgate in Hcell].
  destruct (in_dec N.eq_dec (position n (input_nodes (source m))) (map fst (resets c))) as [Hreset|Hdata];
    [|now apply (data_held _ _ Hx)].
  apply in_map_iff in Hreset as ([j level] & <- & Hin). cbn [fst].
  assert (Hinactive : forall t, resetting c x t = false -> x t j = negb level).
  { intros now Hnone. destruct (eqb (x now j) level) eqn:Hlevel; [|now destruct (x now j), level].
    rewrite (proj2 (existsb_exists _ _) (ex_intro _ (j, level) (conj Hin Hlevel)) : resetting c x now = true) in Hnone.
    discriminate. }
  now rewrite !Hinactive.
Qed.

(** * The comparison *)

Section Compared.
Variables (wave : nat -> N -> signal) (run : scenario) (x : stream) (v w : waveform) (i : nat).
Hypothesis Hadded : added c follows (obeys wave run).
Hypothesis Hstrict : strict (at_comparison L) run.
Hypothesis Hclear : forall t, wave (S t) (clear c L) = of_bool (is_clear c x t).
Hypothesis Hsource : forall t n, (n < size (source m))%N -> wave (S t) (at_source L + n) = v t n.
Hypothesis Hhardened : forall t n, (n < size (hardened m))%N -> wave (S t) (at_hardened L + n) = w t n.
Hypothesis Hdefinite : forall n, (n < size (source m))%N -> v (p * i) n <> Glitch.
Hypothesis Hsteady : scheme = Ttr -> forall d n, d < 3 -> (n < size (source m))%N -> v (d + 3 * i) n = v (3 * i) n.
Hypothesis Howed : owed c x i.

Let port (a : N) : N := (at_hardened L + lookup_or 0 (by_position (outputs (hardened m))) a)%N.

Lemma clear_when_owed d : d <= lag scheme -> wave (S (d + p * i)) (clear c L) = One.
Proof.
  intros Hd. destruct Howed as [Hlate Hfree]. rewrite Hclear. unfold is_clear, last_sample in *.
  rewrite (proj2 (Nat.ltb_ge _ _)) by lia. destruct (timed scheme) eqn:Htimed; [|reflexivity].
  rewrite Hfree; [reflexivity| |lia]. destruct scheme; cbn; (discriminate || lia).
Qed.

Lemma due_when_owed : ~ excused scheme wave (S (lag scheme + p * i)).
Proof.
  intros [Htimed Hzero]. pose proof (last_is Hadded (S (lag scheme + p * i)) Htimed) as Hlast.
  pose proof (phase Hadded) as Hphase. pose proof (clear_when_owed 1) as Hwarm. unfold period_ends, phase_part in *.
  set (clear_node := clear c L) in *. clearbody clear_node.
  destruct scheme; try discriminate; cbn [period lag due last_phase] in *.
  - rewrite Hlast, <- (Nat.mod_unique _ 3 i 2) in Hzero by lia. discriminate.
  - rewrite (Hphase 7%N _ eq_refl), Hlast, <- (Nat.mod_unique _ 2 (S i) 1), (Hphase 6%N _ eq_refl) in Hzero by lia.
    change (3 + 2 * i) with (S (S (1 + 2 * i))) in Hzero. rewrite (Hphase 5%N _ eq_refl), Hwarm in Hzero by lia.
    discriminate.
Qed.

Lemma agreeing_carries expected ports t : In ports (delivers m) -> agrees wave port expected ports (S t) ->
  ports_carry c w ports (wave (S t) expected) t.
Proof.
  intros Hin.
  assert (Hport : forall a, In a (port_list ports) -> wave (S t) (port a) =
    w t (nth (N.to_nat a) (outputs (hardened m)) 0%N)).
  { intros a Ha%(ports_in_range _ Hm _ _ Hin). unfold port. rewrite lookup_or_by_position. apply Hhardened, Hm, nth_In.
    lia. }
  unfold agrees, ports_carry. destruct ports; rewrite !Hport by (cbn; auto); unfold two_of; clear; tauto.
Qed.

Lemma delayed_is j y : scheme = Dtr -> nth_error (outputs (source m)) (N.to_nat j) = Some y ->
  wave (S (3 + p * i)) (at_delays L + 6 * j + 5) = v (p * i) y.
Proof.
  intros Hdtr Hnth. assert (Hy : (y < size (source m))%N) by (eapply Hm, nth_error_In, Hnth).
  assert (Hdelayed : nth_error (delayed_outputs m) (N.to_nat j) = Some y) by (unfold delayed_outputs; now rewrite Hdtr).
  pose proof (delays_added _ _ _ Hadded _ _ Hdelayed) as Hblock. assert (Hlag : lag scheme = 3) by now rewrite Hdtr.
  pose proof (clear_when_owed 0) as Hfirst. pose proof (clear_when_owed 1) as Hsecond.
  pose proof (clear_when_owed 2) as Hthird.
  cbn [plus] in *. rewrite (Hblock 5%N _ eq_refl), (Hblock 4%N _ eq_refl), (Hblock 3%N _ eq_refl),
    (Hblock 2%N _ eq_refl), (Hblock 1%N _ eq_refl), (laid_first _ _ _ _ Hblock).
  rewrite Hfirst, Hsecond, Hthird, Hsource by (assumption || lia).
  specialize (Hdefinite y Hy). now destruct (v _ y).
Qed.

Lemma quorum_delivers j y ports : nth_error (outputs (source m)) (N.to_nat j) = Some y -> In ports (delivers m) ->
  quorum scheme (agrees wave port (expected_node c L j y) ports) (S (lag scheme + p * i)) ->
  delivered scheme (ports_carry c w ports (v (p * i) y)) i.
Proof.
  intros Hnth Hin. assert (Hy : (y < size (source m))%N) by (eapply Hm, nth_error_In, Hnth).
  assert (Hcarries : forall t now expected, agrees wave port expected ports (S t) ->
    wave (S t) expected = v (p * i) y -> now = t -> ports_carry c w ports (v (p * i) y) now).
  { intros t now expected Hagrees <- ->. now apply agreeing_carries. }
  pose proof (fun Hdtr => delayed_is j y Hdtr Hnth) as Hdelayed. pose proof (fun t => Hsource t y Hy) as Hdirect.
  pose proof (fun Httr d Hd => Hsteady Httr d y Hd Hy) as Hsame. clear - Hcarries Hdelayed Hdirect Hsame.
  unfold quorum, expected_node. set (layout := L) in *. clearbody layout.
  destruct scheme; cbn [period lag delivered] in *.
  1, 2: intros Hagrees; apply (Hcarries _ _ _ Hagrees); [apply Hdirect|lia].
  - assert (Hsample : forall d, d < 3 -> agrees wave port (at_source layout + y) ports (S (d + 3 * i)) ->
      ports_carry c w ports (v (3 * i) y) (3 * i + d)).
    { intros d Hd Hagrees. apply (Hcarries _ _ _ Hagrees); [now rewrite Hdirect, Hsame|lia]. }
    generalize (Hsample 0 ltac:(lia)), (Hsample 1 ltac:(lia)), (Hsample 2 ltac:(lia)). rewrite Nat.add_0_r.
    cbn [plus earlier]. unfold two_of. clear. tauto.
  - intros Hagrees. apply (Hcarries _ _ _ Hagrees); [now apply Hdelayed|lia].
Qed.

Lemma no_loss_delivers : wave (S (lag scheme + p * i)) (loss c follows) = Zero -> outputs_delivered c v w i.
Proof.
  set (t := S _). rewrite (laid_first _ _ _ _ (loss_added _ _ _ Hadded)). unfold t at 2. rewrite clear_when_owed by lia.
  intros Hbad. assert (Hlost : wave t (snd (compared c L)) = Zero) by now destruct (wave t (snd _)).
  pose proof (comparison_added _ _ _ Hadded) as Hlaid. unfold compared in Hlost, Hlaid. fold port in Hlost, Hlaid.
  set (wanted := tail_combine _ _) in *.
  destruct (comparison_reports scheme wave (at_comparison L) run port wanted (at_comparison L) 0%N [])
    as (gates & Hgates & Hreports).
  rewrite Hgates in Hlaid. destruct (Hreports t True Hlaid (N.le_refl _)) as [_ Honly].
  { split; [intros _; exact (constant_is Hadded t false)|easy]. }
  destruct (Honly Hstrict Hlost) as [[]%due_when_owed|[_ Hall]]. unfold wanted in Hall.
  rewrite tail_combine_eq, tail_map_eq in Hall.
  apply (Forall_combine (fun e ports => quorum scheme (agrees wave port e ports) t)) in Hall;
    [|now rewrite map_length, length_numbered, (delivers_count _ Hm)].
  unfold outputs_delivered. rewrite <- (snd_numbered (outputs (source m))).
  rewrite Forall2_map_left, Forall2_combine in *. split; [apply Hall|]. intros [j y] ports Hin.
  exact (quorum_delivers j y ports (proj1 (in_numbered _ _ _) (in_combine_l _ _ _ _ Hin)) (in_combine_r _ _ _ _ Hin)
           (proj2 Hall _ _ Hin)).
Qed.

End Compared.

(** * The problem's scenario for given inputs, power-up values and faults *)

Local Open Scope N_scope.

Definition scenario_of (x : stream) (u : N -> bool) (s : storm) : storm := fun t =>
  let base := at_hardened L in
  match t with
  | O => Burst (Event (fun n => u (nth (N.to_nat ((n - at_fresh L) / 3)) (unknown c) 0)) None (fun _ => true)) []
  | S t =>
      let input n := if n <? at_fronts L then pin c x t ((n - at_holders L) / holder_size scheme)
                     else if n <? base then inputs (s t) (nth (N.to_nat (n - at_fronts L)) (fronted c) 0)
                     else inputs (s t) (n - base) in
      Burst (Event input None (fun n => if n <? at_comparison L then choices (s t) (n - base) else true))
        (map (N.add base) (hits (s t)))
  end.

Lemma scenario_plays x u s : plays c L (scenario_of x u s) x u s.
Proof.
  pose proof (holders_before_fronts c follows) as Hholders. pose proof (fronts_before_hardened c follows) as Hfronts.
  pose proof (hardened_before_comparison c follows) as Hhardened.
  split; cbn [scenario_of world inputs choices hits]; try reflexivity.
  - intros t j Hj. assert (Hsize : 0 < holder_size scheme) by now destruct scheme.
    apply (N.mul_lt_mono_pos_l _ _ _ Hsize) in Hj.
    now rewrite (proj2 (N.ltb_lt _ _)), N.add_comm, N.add_sub, N.mul_comm, N.div_mul by lia.
  - intros j q Hnth. now rewrite N.add_comm, N.add_sub, N.mul_comm, N.div_mul, (nth_error_nth _ _ _ Hnth).
  - intros t i n Hnth. assert (Hi : (N.to_nat i < length (fronted c))%nat) by (apply nth_error_Some; congruence).
    rewrite count_eq in Hfronts. rewrite (proj2 (N.ltb_ge _ _)), (proj2 (N.ltb_lt _ _)) by lia.
    now rewrite N.mul_1_l, N.add_comm, N.add_sub, (nth_error_nth _ _ _ Hnth).
  - intros t n. now rewrite !(proj2 (N.ltb_ge _ _)), N.add_comm, N.add_sub by lia.
  - intros t n Hinside. now rewrite (proj2 (N.ltb_lt _ _)), N.add_comm, N.add_sub by lia.
Qed.

Lemma scenario_legal x u s at_once : let f := masking_faults m in
  legal_storm (Faults model (spacing f) (power_time c + quiet f)) at_once (masking_targets m) s ->
  legal_storm (problem_faults (power_up_problem c follows)) at_once (problem_targets (power_up_problem c follows))
    (scenario_of x u s).
Proof.
  intros f [Hfew Hlegal]. split; intros [|t]; cbn [scenario_of hits]; [cbn; lia|now rewrite map_length|easy|].
  intros n (hit & <- & (Htarget & Hquiet & Hapart)%Hlegal)%in_map_iff.
  split; [now apply target_placed|]. cbn [power_up_problem problem_faults quiet spacing] in *. fold f. split; [lia|].
  intros [|later] Hlater; [lia|]. cbn [scenario_of hits]. specialize (Hapart later ltac:(lia)).
  destruct (hits (s later)); [easy|specialize (Hapart ltac:(discriminate)); lia].
Qed.

Lemma tick_fronted n : In n (ticks (extras_of c)) -> feed_of m n = Free -> In n (fronted c).
Proof.
  intros Htick Hfeed. unfold fronted. destruct (assumption _); [|now apply in_free_ticks].
  rewrite tail_filter_eq, filter_In, nodes_where_inputs. fold (feed_of m n). rewrite Hfeed.
  destruct (ticks_can_tick _ Hc n Htick) as (f & Hinput%in_combine_l & _). auto.
Qed.

Lemma scenario_limited x u (s : storm) : driven c x (fun t => inputs (s t)) ->
  limited (spacing (masking_faults m)) s (hardened_limits c) ->
  limited (spacing (masking_faults m)) (scenario_of x u s) (power_up_limits c follows).
Proof.
  intros Hy Hlimits. unfold power_up_limits. rewrite limits_either. apply (limits_carry c _ _ _ _ 1 _ Hlimits).
  - intros [|t]; [reflexivity|]. cbn [scenario_of hits Nat.sub]. now rewrite map_length, Nat.sub_0_r.
  - intros n t Htick. pose proof (tick_fed c n Hc Htick) as Hfed. pose proof (scenario_plays x u s) as Hplays.
    destruct (feed_of m n) as [j| |] eqn:Hfeed; [| |easy]; cbn [tick_input plus].
    + rewrite (plays_pins _ _ _ _ _ _ Hplays), data_pin, (Hy _ _ t (source_feed_listed _ _ _ Hfeed));
        [reflexivity|apply Hfed|rewrite count_inputs; lia].
    + now apply (plays_fronts _ _ _ _ _ _ Hplays), position_of, tick_fronted.
Qed.

Theorem safe_masked2 : well_formed_circuit P ->
  safe_within (at_once (extras_of c)) (power_up_limits c follows) (power_up_problem c follows) -> masked2 c.
Proof.
  intros HP Hsafe x y u Hx Hy Hclocked.
  destruct (hardened_run_exists c Hm y u (fun _ => []) y) as [calm Hcalm].
  destruct (forced_run_exists c Hm x (forced c follows u calm)) as [v Hv]. exists v. split.
  { intros t n Hinside. destruct (Hv t n Hinside) as [Hdefinite Hlogic]. split; [exact Hdefinite|right].
    destruct (forced _ _ _ _ t n) eqn:Hforced; [left; exact (forced_is_open _ _ _ _ _ _ _ Hopen Hforced)|now right]. }
  intros struck choice w Hfaults Hw i Howed Hassumed. set (s t := Burst (Event (y t) None (choice t)) (struck t)).
  destruct (proj1 (legal_faults_iff c s) Hfaults) as [Hlegal%(scenario_legal x u) Hlimits%(scenario_limited x u s Hy)].
  pose proof (scenario_plays x u s) as Hplays. set (run := scenario_of x u s) in *.
  assert (Hadded : added c follows (obeys (signal_in model P run) (fun t => run t))).
  { apply (all_parts c follows (fun n x => if is_site x then True else obeys _ _ n (gate_of x))).
    intros n [g []]; [easy|]. apply unstruck_obeys; [exact HP|].
    intros t hit Hfault. apply (proj2 Hlegal t hit Hfault). }
  assert (Hstrict : strict (at_comparison L) (fun t => run t)).
  { intros [|t] n Hlate%N.ltb_ge; cbn [run scenario_of world choices]; now rewrite ?Hlate. }
  pose proof (hardened_is Hadded Hc Hx HP Hplays Hy Hclocked Hw) as Hhardened.
  destruct (loss_is_alarmed Hadded w (last_sample c i) Hstrict) as [|Hnone];
    [|exact (Hsafe run Hlegal Hlimits)|now left|right].
  { intros a t Ha. apply Hhardened, (watched_in_range _ Hc). now right. }
  rewrite (loss_is_assumed Hadded) in Hnone.
  2: { intros a base muxes t Ha [Hcopy Hmuxes] Ht.
       refine (Hassumed a _ _ t Ha (calm_is_run Hadded Hc Hx Hplays Hy Hclocked base muxes _ Hcopy Hmuxes) Ht).
       congruence. }
  assert (Hearly : forall t, (t < N.to_nat (power_time c))%nat -> struck t = []).
  { intros t Ht. pose proof (on_targets _ _ _ Hfaults t) as Hlate. destruct (struck t) as [|n]; [reflexivity|].
    destruct (Hlate n); [now left|lia]. }
  apply (no_loss_delivers _ _ x v w i Hadded); try assumption.
  - exact (clear_is Hadded Hc Hx (plays_pins _ _ _ _ _ _ Hplays)).
  - exact (source_is Hadded Hc Hx HP Hplays Hy Hclocked Hw Hv Hopen
             (same_until_struck c Hm _ _ _ _ _ _ _ _ Hw Hcalm Hearly)).
  - apply Hv.
  - intros Httr d n Hd Hinside. destruct Howed as [Hlate Hfree]. unfold last_sample in Hfree.
    rewrite Httr in Hlate, Hfree.
    cbn [period lag] in Hlate, Hfree. induction d as [|d IH]; [reflexivity|]. rewrite <- IH by lia.
    apply (source_steady u calm x v (d + 3 * i) Hx Hv); try (assumption || apply Hfree; lia); [lia|].
    unfold period_ends. rewrite Httr. cbn [period]. rewrite <- (Nat.mod_unique _ 3 i d) by lia. apply Nat.eqb_neq. lia.
  - now rewrite Nat.add_comm.
Qed.

End Sound.
