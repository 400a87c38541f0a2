(* A run that the checker accepts refutes its claim. The frames of the replay, continued for ever, are legal inputs and
   faults with two runs of the hardened circuit; no one run of the source fits both. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.Result Checker.Evidence2 Checker.WellFormed
  Checker.WellFormedProof Checker.WellFormed2 Checker.WellFormed2Proof Checker.Monitor Checker.MonitorLayout
  Checker.Waves Checker.Schedule Checker.Bursts Checker.Sweep Checker.SweepProof Checker.Limits Checker.LimitsProof
  Checker.Clocks Checker.ClocksProof Checker.Run.
Import ListNotations.

Lemma nth_of_firstn {A} (l : list A) default : forall n i, i < n -> nth i (firstn n l) default = nth i l default.
Proof. induction l as [|x l IH]; intros [|n] [|i] Hi; cbn; try (reflexivity || lia). apply IH. lia. Qed.

Lemma is_bit_of_bool b : is_bit (of_bool b) b = true.
Proof. now destruct b. Qed.

Lemma two_right (a b c : bool) (A B C : Prop) :
  (A -> a = true) -> (B -> b = true) -> (C -> c = true) -> two_of A B C -> two a b c = true.
Proof. unfold two, two_of. rewrite !orb_true_iff, !andb_true_iff. tauto. Qed.

Section Refutation.
Variables (c : masking2) (start : list bool) (cycles : list run_cycle).
Hypothesis Hc : well_formed_masking2 c.
Notation m := (basis c).
Notation scheme := (scheme_of m).
Notation p := (period scheme).
Notation K := (setting_of c start).
Let Hm := basis_well_formed _ Hc.

Definition no_line : run_cycle := RunCycle [] [] [] [].

Fixpoint frame_at (t : nat) : frame :=
  advance c K (match t with O => None | S t => Some (frame_at t) end) (nth t cycles no_line).

Let before (t : nat) : option frame := match t with O => None | S t => Some (frame_at t) end.
Let x : stream := fun t => given (frame_at t).
Let y : stream := fun t => driving (frame_at t).
Let choice : stream := fun t => choosing (frame_at t).
Let u : N -> bool := lookup_or false (start_values K).
Let struck : nat -> list N := fun t => hit (frame_at t).

Lemma time_at t : time (frame_at t) = N.of_nat t.
Proof. induction t as [|t IH]; [reflexivity|]. now rewrite Nat2N.inj_succ, <- IH. Qed.

Lemma ends_at t : ends_period c (frame_at t) = period_ends c t.
Proof.
  unfold ends_period, period_ends, period_of. rewrite time_at, <- Nat2N.inj_mod.
  apply eq_true_iff_eq. rewrite N.eqb_eq, Nat.eqb_eq. lia.
Qed.

Lemma in_reset_at t : in_reset (frame_at t) = resetting c x t.
Proof. now destruct t. Qed.

(** * The inputs and faults are legal *)

Lemma given_at t j : exists wanted,
  x t j = if N.to_nat j <? length (input_nodes (source m))
          then mend_input c K (before t) (N.of_nat t) j wanted else false.
Proof.
  exists (lookup_or false (by_position (source_bits (nth t cycles no_line))) j). rewrite <- time_at.
  set (mend j := mend_input c K (before t) (time (frame_at t)) j
                   (lookup_or false (by_position (source_bits (nth t cycles no_line))) j)).
  replace (x t j) with (lookup_or false (by_position (tail_map (fun '(j, _) => mend j) (numbered (source_inputs m)))) j)
    by now destruct t.
  unfold lookup_or at 1, source_inputs.
  rewrite lookup_by_position, tail_map_eq, nth_error_map, nth_error_numbered, N2Nat.id, nodes_where_inputs.
  destruct (Nat.ltb_spec (N.to_nat j) (length (input_nodes (source m)))) as [Hin%nth_error_Some|Hout%nth_error_None];
    now destruct (nth_error _ _).
Qed.

Lemma reset_given t j level : In (j, level) (resets c) -> exists wanted,
  x t j = if (N.of_nat t <? power_time c)%N then level else if negb (reset_again c) then negb level
          else match t with
               | O => wanted
               | S t => if negb (period_ends c t) && eqb (x t j) level then level else wanted
               end.
Proof.
  intros Hin. destruct (given_at t j) as [wanted ->]. exists wanted.
  rewrite (proj2 (Nat.ltb_lt _ _)) by exact (resets_in_range _ Hc _ (in_map fst _ _ Hin)).
  unfold mend_input. cbn [setting_of reset_levels]. rewrite (lookup_distinct _ _ _ (resets_distinct _ Hc) Hin).
  destruct t as [|t]; [reflexivity|]. cbn [before]. rewrite ends_at. now destruct (period_ends c t).
Qed.

Lemma inputs_legal : legal_inputs c x.
Proof.
  split.
  - intros j level t [wanted ->]%(reset_given t) Hearly. now rewrite (proj2 (N.ltb_lt _ _)) by lia.
  - intros j level t [wanted ->]%(reset_given t) Hlate ->. now rewrite (proj2 (N.ltb_ge _ _)) by lia.
  - intros j level t Hin Hgoing Hasserted. destruct (reset_given (S t) _ _ Hin) as [wanted ->].
    rewrite Hgoing, Hasserted, eqb_reflx. destruct (N.ltb_spec (N.of_nat (S t)) (power_time c)); [reflexivity|].
    destruct (reset_given t _ _ Hin) as [earlier Hearlier]. rewrite Hasserted in Hearlier.
    destruct (reset_again c); [reflexivity|]. destruct (N.ltb_spec (N.of_nat t) (power_time c)); [exfalso|easy].
    pose proof (next_phase p t (period_positive _)) as Hnext. unfold period_ends in Hgoing. rewrite Hgoing in Hnext.
    replace (S t) with (N.to_nat (power_time c)) in Hnext by lia. now rewrite (whole_periods _ Hc) in Hnext.
  - intros j t Hdata Hgoing. destruct (given_at (S t) j) as [wanted ->], (given_at t j) as [earlier Hearlier].
    destruct (_ <? _); [|easy]. unfold mend_input in *. cbn [setting_of reset_levels before] in *.
    rewrite ends_at, Hgoing. pose proof (lookup_map_of (resets c) j) as Hfound.
    destruct (lookup _ j); [now apply (in_map fst) in Hfound|]. destruct (member _ j); [|reflexivity].
    destruct (N.ltb_spec (N.of_nat (S t)) (power_time c)); [|reflexivity].
    now rewrite (proj2 (N.ltb_lt _ _)) in Hearlier by lia.
Qed.

Lemma inputs_driven : driven c x y.
Proof.
  intros n f t Hfeed%listed_feed. unfold feed_of in Hfeed.
  destruct t; unfold x, y; cbn [frame_at advance driving given setting_of feed_table]; rewrite Hfeed; now destruct f.
Qed.

Lemma inputs_clocked : clocked c y.
Proof.
  intros n t Htick Hearly.
  assert (Hnow : (time (frame_at t) <? power_time c)%N = true) by (rewrite time_at, N.ltb_lt; lia).
  pose proof (tick_fed c n Hc Htick) as Hfed. destruct (feed_of m n) as [j| |] eqn:Hfeed; [| |easy].
  - rewrite (inputs_driven _ _ t (source_feed_listed _ _ _ Hfeed)). destruct Hfed as [Hdata Hj%Nat.ltb_lt].
    destruct (given_at t j) as [wanted ->]. rewrite Hj, <- time_at. unfold mend_input.
    cbn [setting_of reset_levels source_tick_inputs]. pose proof (lookup_map_of (resets c) j) as Hfound.
    destruct (lookup _ j); [now apply (in_map fst) in Hfound|]. rewrite Hnow.
    destruct (memberP (source_ticks c) j) as [|[]]; [reflexivity|]. apply in_source_ticks. eauto.
  - unfold feed_of in Hfeed. destruct t; unfold y;
      cbn [frame_at advance driving time setting_of feed_table tick_set] in *;
      rewrite Hfeed, Hnow; now destruct (memberP (ticks (extras_of c)) n).
Qed.

Lemma counts_at t :
  counts (frame_at t) = map (fun l => (l, count_at (spacing (masking_faults m)) struck y l t)) (hardened_limits c).
Proof.
  induction t as [|t IH]; cbn [frame_at advance counts]; rewrite tail_map_eq; [reflexivity|].
  now rewrite IH, map_map, count_eq.
Qed.

Lemma hit_allowed t : struck t <> [] ->
  forallb (may_strike c K) (struck t) = true /\ length (struck t) <= N.to_nat (at_once (extras_of c)) /\
  wait (frame_at t) = 0%N /\
  forallb (fun '(l, n) => permits (count (struck t)) l n) (counts (frame_at t)) = true.
Proof.
  intros Hsome. assert (Hmay : may_hit c K (struck t) (wait (frame_at t)) (counts (frame_at t)) = true).
  { revert Hsome. unfold struck. destruct t; cbn [frame_at advance hit wait counts];
      now destruct (may_hit _ _ (hit_nodes _) _ _) eqn:Hmay. }
  unfold may_hit in Hmay. rewrite !andb_true_iff, N.eqb_eq, N.leb_le in Hmay. rewrite count_eq in *. intuition lia.
Qed.

(* Each cycle's wait counts down to a time that never comes closer. *)
Lemma wait_rises t later : t <= later -> (N.of_nat t + wait (frame_at t) <= N.of_nat later + wait (frame_at later))%N.
Proof.
  induction 1 as [|later _ IH]; [lia|]. cbn [frame_at advance wait]. unfold Program.next_wait.
  pose proof (hit_allowed later) as Hallowed. unfold struck in Hallowed.
  destruct (hit (frame_at later)); [|destruct Hallowed as (_ & _ & Hnow & _); [easy|]]; cbn [is_empty negb]; lia.
Qed.

Lemma faults_legal : legal_faults c y struck.
Proof.
  apply (legal_faults_iff c (fun t => Burst (Event (y t) None (choice t)) (struck t))). split; [split|]; cbn [hits].
  - intros t. pose proof (hit_allowed t). destruct (struck t); [cbn; lia|intuition discriminate].
  - intros t n Hin. destruct (hit_allowed t) as (Htargets & _ & Hnow & _); [now destruct (struck t)|]. split; [|split].
    + apply is_target_iff. rewrite <- node_in_eq. exact (proj1 (forallb_forall _ _) Htargets n Hin).
    + pose proof (wait_rises 0 t ltac:(lia)) as Hrises. rewrite Hnow, N.add_0_r in Hrises. exact Hrises.
    + intros later Hrises%wait_rises (_ & _ & Hthen & _)%hit_allowed. rewrite Hthen in Hrises.
      cbn [frame_at advance wait] in Hrises. unfold struck in Hin. destruct (hit (frame_at t)); [easy|].
      cbn [Program.next_wait is_empty negb late_faults spacing] in *. unfold Program.next_wait in Hrises.
      cbn [late_faults spacing] in Hrises. lia.
  - apply Forall_forall. intros l Hl. apply respects_permitted. intros t (_ & _ & _ & Hall)%hit_allowed.
    rewrite counts_at, forallb_forall, count_eq in Hall. exact (Hall _ (in_map _ _ _ Hl)).
Qed.

(** * The frames hold runs of the circuits *)

Lemma hardened_frames signals sites :
  (forall t, signals (frame_at t) = hardened_cycle c K signals (before t) (y t) (sites t)) ->
  hardened_run c y u sites choice (fun t => read (signals (frame_at t))).
Proof.
  intros Hsignals t n Hinside. unfold hardened_logic. cbv zeta. rewrite (Hsignals t).
  etransitivity; [apply sweep_equation; [apply Hm|exact Hinside]|]. rewrite <- (member_listed (unknown c)).
  now destruct t.
Qed.

Lemma source_frames v : source_run c x v -> forall t n, (n < size (source m))%N ->
  read (source_signals (frame_at t)) n = Glitch \/ read (source_signals (frame_at t)) n = v t n.
Proof.
  intros Hv. pose proof (source_well_formed _ Hm) as Hwf. apply run_ind. intros t n Hinside Hnow Hbefore.
  assert (Hsignals : source_signals (frame_at t) = source_cycle c K (before t) (N.of_nat t) (x t)).
  { rewrite <- time_at. now destruct t. }
  rewrite Hsignals. unfold source_cycle at 1 2. rewrite sweep_equation by assumption.
  fold (source_cycle c K (before t) (N.of_nat t) (x t)). rewrite <- Hsignals.
  cbn [setting_of dont_care_set open_set input_numbers].
  destruct (_ || _) eqn:Hunknown; [now left|]. apply orb_false_elim in Hunknown as [Hcared Hsettled].
  destruct (Hv t n Hinside) as [_ [Hfree|[[Hopen Hearly]| ->]]].
  { now destruct (memberP (dont_cares c) n). }
  { destruct (memberP (open_cells c) n); [|easy]. apply N.leb_gt in Hsettled. lia. }
  unfold source_logic. pose proof (proj1 Hwf n) as Hoperands.
  destruct (gate_at (source m) n) as [| |first next|a|a|a b|a b] eqn:Hgate; cbn [gate_signal well_formed_gate] in *;
    auto.
  - right. unfold source_inputs. rewrite nodes_where_inputs, positions_position;
      [reflexivity|apply input_nodes_distinct|now apply in_input_nodes].
  - destruct t as [|t]; [now right|]. cbn [before]. rewrite ends_at, in_reset_at. apply (Hbefore t _ eq_refl).
    destruct (_ || _); eauto using next_inside.
  - destruct (Hnow a Hoperands) as [-> | ->]; auto.
  - destruct (Hnow a (proj1 Hoperands)) as [-> | ->], (Hnow b (proj2 Hoperands)) as [-> | ->], (v t a), (v t b); auto.
  - destruct (Hnow a (proj1 Hoperands)) as [-> | ->], (Hnow b (proj2 Hoperands)) as [-> | ->], (v t a), (v t b); auto.
Qed.

(** * A loss *)

Variable with_calm : bool.

Definition silent (signals : frame -> table) (t : nat) : Prop := check_silence c signals (frame_at t) = Ok tt.

Definition unalarmed (t : nat) : Prop := silent struck_signals t /\ (with_calm = true -> silent calm_signals t).

Definition held_before (t : nat) : Prop := forall i, i < t -> keeps_assumption c (frame_at i) = true.

Lemma held_assumed t : held_before (S t) -> assumed c y u t.
Proof.
  intros Hheld a other calm i Ha Hcalm Hi. specialize (Hheld i ltac:(lia)). unfold keeps_assumption in Hheld.
  rewrite Ha in Hheld. pose proof (hardened_frames calm_signals (fun _ => []) ltac:(now intros [])) as Hframes.
  destruct (same_until_struck c Hm _ _ _ _ _ _ _ (S i) Hframes Hcalm (fun _ _ => eq_refl) i a) as [<- _];
    [apply (watched_in_range _ Hc); now left|lia|].
  now destruct (read _ a).
Qed.

Lemma silent_unalarmed signals t : (forall i, i <= t + N.to_nat (window (extras_of c)) -> silent signals i) ->
  ~ alarmed c (fun t => read (signals (frame_at t))) t.
Proof.
  intros Hsilent (a & i & Ha & [Hlate Hi%Hsilent] & Hraised). apply (check_all_ok _ _ _ Hi) in Ha.
  rewrite Hraised, time_at, (proj2 (N.ltb_ge _ _)) in Ha by lia. discriminate.
Qed.

Section Loss.
Variables (t : nat) (ago : nat -> frame).
Hypothesis Hago : forall d, d <= 3 -> d <= t -> ago d = frame_at (t - d).

Lemma lag_small : lag scheme <= 3.
Proof. destruct scheme; cbn; lia. Qed.

Lemma is_owed_sound : is_owed c ago = true -> exists i, t = last_sample c i /\ owed c x i.
Proof.
  unfold is_owed, period_of. rewrite (Hago 0), Nat.sub_0_r, time_at, <- Nat2N.inj_sub, <- Nat2N.inj_mod by lia.
  intros [[Hlate%N.leb_le Hphase%N.eqb_eq]%andb_prop Hfree]%andb_prop. pose proof (period_positive scheme) as Hp.
  assert (Hexact : t - lag scheme = p * ((t - lag scheme) / p)) by (apply Nat.div_exact; lia).
  exists ((t - lag scheme) / p). unfold owed, last_sample. rewrite <- Hexact. split; [lia|]. split; [lia|].
  intros Htimed now Hnow.
  replace (timed scheme) with true in Hfree by (destruct scheme; cbn in Htimed; reflexivity || lia).
  cbn [negb orb] in Hfree. rewrite forallb_forall in Hfree. specialize (Hfree (t - now)). pose proof lag_small.
  rewrite in_seq, Hago, in_reset_at, negb_true_iff in Hfree by lia. rewrite <- Hfree by lia. f_equal. lia.
Qed.

Lemma delivered_seen signals ports b i : t = last_sample c i ->
  delivered scheme (ports_carry c (fun t => read (signals (frame_at t))) ports (of_bool b)) i ->
  is_delivered c K ago signals ports b = true.
Proof.
  intros Ht. pose proof lag_small as Hlag. unfold last_sample in Ht.
  assert (Hsample : forall d now, d <= lag scheme -> now + d = t ->
    ports_carry c (fun t => read (signals (frame_at t))) ports (of_bool b) now ->
    sample_is K (signals (ago d)) ports b = true).
  { intros d now Hd Hnow. rewrite Hago by lia. replace (t - d) with now by lia. unfold ports_carry, sample_is.
    cbn [setting_of port_table]. destruct ports; rewrite !lookup_or_by_position; [|apply two_right];
      intros ->; apply is_bit_of_bool. }
  unfold is_delivered. destruct scheme; cbn [delivered period lag] in *; [| |apply two_right|]; apply Hsample; lia.
Qed.

Lemma loss_refutes : shows_loss c K with_calm (count cycles) ago = true -> held_before (S t) ->
  (forall i, i < length cycles -> unalarmed i) -> ~ masked2 c.
Proof.
  intros [[(i & Ht & Howed)%is_owed_sound Hlong%N.ltb_lt]%andb_prop
          ([output ports] & Hin & Hlost)%existsb_exists]%andb_prop Hassumed%held_assumed Hunalarmed Hmasked.
  rewrite (Hago 0), Nat.sub_0_r, time_at, count_eq in Hlong by lia. rewrite Ht in Hassumed.
  rewrite tail_combine_eq in Hin. destruct (Hmasked x y u inputs_legal inputs_driven inputs_clocked) as (v & Hv & Hall).
  assert (Hinside : (output < size (source m))%N) by (eapply Hm, in_combine_l, Hin).
  destruct (definite_bool _ (proj1 (Hv (p * i) output Hinside))) as [b Hb].
  assert (Hseen : forall signals sites, legal_faults c y sites ->
    (forall t, signals (frame_at t) = hardened_cycle c K signals (before t) (y t) (sites t)) ->
    (forall i, i < length cycles -> silent signals i) -> is_delivered c K ago signals ports b = true).
  { intros signals sites Hlegal Hrun%hardened_frames Hsilent. apply (delivered_seen _ _ _ i Ht). rewrite <- Hb.
    destruct (Hall _ _ _ Hlegal Hrun i Howed Hassumed) as [[]%silent_unalarmed|Hdelivered].
    - intros j Hj. apply Hsilent. lia.
    - exact (proj2 (proj1 (Forall2_combine _ _ _) Hdelivered) _ _ Hin). }
  enough (Hmay : may_be c K with_calm ago output ports b = true)
    by (destruct b; rewrite Hmay, ?orb_true_r in Hlost; discriminate).
  unfold may_be. rewrite (Hseen struck_signals _ faults_legal); [|now intros []|now intros j []%Hunalarmed].
  rewrite andb_true_r. apply andb_true_intro. split.
  - pose proof lag_small. unfold last_sample in Ht. rewrite Hago by lia. replace (t - lag scheme) with (p * i) by lia.
    destruct (source_frames v Hv (p * i) output Hinside) as [-> | ->]; [reflexivity|]. rewrite Hb. now destruct b.
  - unfold unalarmed in Hunalarmed. destruct with_calm; [|reflexivity].
    apply (Hseen calm_signals (fun _ => [])); [|now intros []|intros j [_ Hcalm]%Hunalarmed; auto].
    apply (legal_faults_iff c (fun t => Burst (Event (y t) None (choice t)) [])). split; [split; cbn; [lia|easy]|].
    apply Forall_forall. intros l _. now apply respects_permitted.
Qed.

End Loss.

Fixpoint history (t : nat) : list frame := match t with O => [] | S t => frame_at t :: firstn 3 (history t) end.

Lemma history_ago default : forall d t, d <= 3 -> d <= t -> nth d (history (S t)) default = frame_at (t - d).
Proof.
  induction d as [|d IH]; intros t Hsmall Hd; [now rewrite Nat.sub_0_r|]. destruct t as [|t]; [lia|].
  change (nth d (firstn 3 (history (S t))) default = frame_at (t - d)). rewrite nth_of_firstn by lia. apply IH; lia.
Qed.

Lemma replay_run_sound rest : forall t held lost done, (forall i, nth (i + t) cycles no_line = nth i rest no_line) ->
  length cycles = t + length rest -> (forall i, i < t -> unalarmed i) -> (held = true -> held_before t) ->
  replay_run c K with_calm (count cycles) rest (history t) held lost = Ok done ->
  (forall i, i < length cycles -> unalarmed i) /\ (lost = true \/ ~ masked2 c).
Proof.
  induction rest as [|line rest IH]; intros t held lost done Hlines Hlength Hsofar Hheld H;
    cbn [replay_run length] in *.
  { destruct lost; [|discriminate]. split; [intros i Hi; apply Hsofar; lia|now left]. }
  replace (advance c K (hd_error (history t)) line) with (frame_at t) in H
    by (change line with (nth 0 (line :: rest) no_line); rewrite <- Hlines; now destruct t).
  passed H as checked Hline. passed H as [] Hstruck. passed H as [] Hcalm.
  assert (Hstill : held && keeps_assumption c (frame_at t) = true -> held_before (S t)).
  { intros [Hbefore%Hheld Hnow]%andb_prop i Hi. destruct (Nat.eq_dec i t) as [->|]; [exact Hnow|apply Hbefore; lia]. }
  apply (IH (S t)) in H as [Hall Hend]; [split; [exact Hall|]| |lia| |exact Hstill].
  - destruct Hend as [[|[Hkept Hloss]%andb_prop]%orb_prop|]; auto. right.
    exact (loss_refutes t _ (fun d => history_ago _ d t) Hloss (Hstill Hkept) Hall).
  - intros i. rewrite <- Nat.add_succ_comm. apply (Hlines (S i)).
  - intros i Hi. destruct (Nat.eq_dec i t) as [->|]; [|apply Hsofar; lia]. split; [exact Hstruck|].
    intros Hboth. now rewrite Hboth in Hcalm.
Qed.

Lemma replay_refutes done : replay_run c K with_calm (count cycles) cycles [] true false = Ok done -> ~ masked2 c.
Proof. intros H. apply (replay_run_sound _ 0) in H as [_ [|]]; try easy. intros i. now rewrite Nat.add_0_r. Qed.

End Refutation.

Theorem check_run_sound c start cycles done : well_formed_masking2 c -> check_run c start cycles = Ok done ->
  ~ masked2 c.
Proof.
  unfold check_run. intros Hc H. required H as Hwidth. cbv zeta in H.
  destruct (replay_run _ _ true _ _ _ _ _) as [|[]] eqn:Hboth; try discriminate; eauto using replay_refutes.
Qed.
