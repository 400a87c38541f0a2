(* Any number of faults, one at a time: a scenario is again and again at its twin or within a taint of it, and the
   taint's ranks have faded by the time that the next fault may come. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Maps Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Sinks Checker.SymbolicProof Checker.Limits Checker.LimitsProof Checker.Taints
  Checker.TaintsProof Checker.BranchesProof Checker.Strikes Checker.StrikesProof Checker.ContainmentProof
  Checker.Bursts.
Import ListNotations.

Section Scenario.
Variables (f : faults) (at_once : N) (limits : list limit) (tm : timing) (groups : number_map (list Uint63.int))
  (tabled_taints : number_map tabled) (sinks : number_map sink).
Context {c p} (Hp : compiled (fault_model f) c p) (s : storm) (loss : nat).
Notation m := (fault_model f).
Notation period := (timing_period tm).
Notation scope_at origin := (Scope at_once limits tm origin groups tabled_taints sinks).
Notation within_region := (@within_region m c p s).
Notation failing := (@failing m c s loss).
Notation struck := (fun t => hits (s t)).
Notation faults_before := (faults_before struck).
Notation ticks tick := (times (fun i => inputs (s i) tick)).

Hypotheses (Hlegal : legal_storm f at_once (struck_by m c) s) (Hlimits : limited (spacing f) s limits).
Hypothesis Hperiod : (1 <= period)%N.
Hypothesis Htaints : forall number x, lookup tabled_taints number = Some x ->
  x = tabulate p (taint_of x) /\ check_taint limits period (taint_of x) = Ok tt.
Hypothesis Htwin_safe : forall t, signal_in m c (twin_of s) t (bad c) = Zero.

(* Cycle [t] is the cycle [time] of a twin that starts in the slot [origin]. *)
Record tried (t : nat) (origin time : N) : Prop := {
  same_phase : forall more, in_phase tm (origin + (time + more)) = in_phase tm (N.of_nat t + more);
  strikes_tried : @strikes_recover f (scope_at origin) c p s loss t time None 0;
  taints_tried : forall number x, lookup tabled_taints number = Some x -> (quiet f < N.of_nat t)%N ->
    @contains f (scope_at origin) c p s loss t time x
}.

Hypothesis Htried : forall t, (quiet f <= N.of_nat t)%N -> exists origin time, tried t origin time.

(* The rank's tick has brought the taint to some level, and will bring it to the rank's before the next fault. *)
Definition fading (x : tabled) (t : nat) (r : rank) : Prop :=
  exists level, (level <= rank_level r)%N /\ within_region (faded x (rank_tick r) level) t /\
    forall later, t <= later -> hits (s later) <> [] ->
      N.to_nat (rank_level r) <= N.to_nat level + ticks (rank_tick r) t (later - t).

Record tainted (number : N) (x : tabled) (t : nat) : Prop := {
  taint_listed : lookup tabled_taints number = Some x;
  after_quiet : (quiet f < N.of_nat t)%N;
  in_its_phase : in_phase tm (N.of_nat t + lag (taint_of x)) = true;
  enough_faults : N.to_nat (used (taint_of x)) <= faults_before t;
  within_taint : within_region (whole x) t;
  ranks_fading : forall r, In r (ranks (taint_of x)) -> fading x t r
}.

Definition contained (t : nat) : Prop := within_region None t \/ exists number x, tainted number x t.

Definition goes_on (t : nat) : Prop :=
  failing t -> exists length, 1 <= length /\ failing (t + length) /\ contained (t + length).

Lemma unfaded x tick t : within_region (faded x tick 0) t <-> within_region (whole x) t.
Proof. split; intros Hwithin y Hy Houtside; apply (Hwithin y Hy); now rewrite ?faded_none in *. Qed.

(** * A cycle without a fault *)

Lemma twin_goes_on t : hits (s t) = [] -> within_region None t -> goes_on t.
Proof.
  intros Hcalm Hsame Hfailing. pose proof (circuit_well_formed Hp) as Hwf.
  assert (Hvalues : forall n, (n < size c)%N -> signal_in m c s t n = signal_in m c (twin_of s) t n).
  { intros n Hinside. apply (signals_alike m c Hwf c (fun _ => True)); try easy. intros i a value value' _ Hoperands.
    split; [unfold after_hits; now rewrite Hcalm|]. rewrite (gate_value_ext _ _ _ _ value' _ _ (proj1 Hwf i)) by auto.
    destruct (gate_at c i) eqn:Hgate; try reflexivity.
    destruct (cell_exists Hp i) as (x & Hx & <-); [now rewrite Hgate|].
    exact (f_equal of_bool (Hsame x Hx eq_refl)). }
  exists 1. split; [lia|]. split.
  - apply (still_failing _ _ _ _ Hfailing). intros i Hi. replace (t + i) with t by lia.
    rewrite Hvalues; [apply Htwin_safe|]. rewrite <- (bad_node_eq Hp). exact (bad_node_inside Hp).
  - left. rewrite Nat.add_1_r. intros x Hx _. unfold cell_bit. cbn [state_in]. rewrite !(cell_latches Hp) by assumption.
    f_equal. now apply Hvalues, (cell_inside Hp).
Qed.

Lemma rank_goes_on origin time number x t r : period = 1%N -> exhausted limits (used (taint_of x)) = false ->
  is_brief (taint_of x) = false -> failing t -> hits (s t) = [] -> tainted number x t ->
  @contains f (scope_at origin) c p s loss t time x -> within_region (whole x) (t + 1) -> In r (ranks (taint_of x)) ->
  fading x (t + 1) r.
Proof.
  intros Hone Hmore Hlong Hfailing Hcalm Htainted [_ Hkept Hfades _] Hwhole Hr.
  unfold Containment.keep_length, remains in Hkept, Hfades. cbn [scope_timing scope_limits] in Hkept.
  rewrite Hlong in Hkept, Hfades. rewrite Hone, Hmore in Hkept.
  destruct (ranks_fading _ _ _ Htainted r Hr) as (level & Hlevel & Hnow & Hlater).
  destruct (Htaints _ _ (taint_listed _ _ _ Htainted)) as [_ Hchecked].
  assert (Hstep : forall before after, @calmly f c p s loss t (N.eqb 1) before after -> within_region before t ->
    within_region after (t + 1)).
  { intros before after Hcalmly Hbefore. destruct (Hcalmly Hcalm Hbefore) as (length & <-%N.eqb_eq & _ & Hleads).
    apply Hleads; [intros i; lia|exact Hfailing]. }
  assert (Hbound : forall later, t + 1 <= later -> hits (s later) <> [] -> N.to_nat (rank_level r) <=
    N.to_nat level + Nat.b2n (inputs (s t) (rank_tick r)) + ticks (rank_tick r) (t + 1) (later - (t + 1))).
  { intros later Hle Hfault. specialize (Hlater later ltac:(lia) Hfault).
    replace (later - t) with (S (later - (t + 1))) in Hlater by lia.
    now rewrite times_first, <- (Nat.add_1_r t), Nat.add_assoc in Hlater. }
  destruct (inputs (s t) (rank_tick r) && (level <? rank_level r)%N) eqn:Hrises.
  - apply andb_prop in Hrises as [Htick Hbelow%N.ltb_lt]. exists (N.succ level). split; [lia|]. split.
    + destruct (lower_rank Hchecked r (N.succ level) Hr) as (lower & Hlower & Hsame & Hnext); [lia|].
      specialize (Hfades lower Hlower). rewrite Hsame, Hnext, N.pred_succ in Hfades. eauto.
    + intros later Hle Hfault. specialize (Hbound later Hle Hfault). rewrite Htick in Hbound. cbn [Nat.b2n] in Hbound.
      lia.
  - exists level. split; [exact Hlevel|]. split.
    + destruct (N.eq_dec level 0) as [->|]; [now apply unfaded|].
      destruct (lower_rank Hchecked r level Hr) as (lower & Hlower & Hsame & Hnext); [lia|].
      specialize (Hkept lower Hlower). rewrite Hsame, Hnext in Hkept. eauto.
    + intros later Hle Hfault. specialize (Hbound later Hle Hfault).
      destruct (inputs (s t) (rank_tick r)); [apply N.ltb_ge in Hrises|cbn [Nat.b2n] in Hbound]; lia.
Qed.

Lemma taint_goes_on number x t : hits (s t) = [] -> tainted number x t -> goes_on t.
Proof.
  intros Hcalm Htainted Hfailing. pose proof Htainted as [Hx Hlate Hphase Hused Hwhole _].
  destruct (Htried t) as (origin & time & [Haligned _ Hcontains]); [lia|]. specialize (Hcontains _ _ Hx Hlate).
  destruct (taint_kept _ _ _ _ _ _ _ Hcontains (eq_trans (Haligned _) Hphase) Hcalm Hwhole)
    as (length & Hfits & Hsome & Hleads).
  unfold Containment.keep_length, remains in Hfits, Hleads. cbn [scope_timing scope_limits] in Hfits.
  destruct (is_brief (taint_of x)) eqn:Hlong.
  { apply N.eqb_eq in Hfits as <-. destruct Hleads as [Hsafe Hgone]; [intros i; lia|exact Hfailing|].
    exists 1. split; [lia|]. split; [exact Hsafe|now left]. }
  pose proof (period_checked (proj2 (Htaints _ _ Hx)) Hlong) as Hshort.
  pose proof (fun later Hlast => exhausted_sound _ _ _ _ _ t later Hlimits Hlast Hused) as Hno_more.
  assert (Hlength : (length mod period = 0)%N /\
    (exhausted limits (used (taint_of x)) = true \/
     exhausted limits (used (taint_of x)) = false /\ period = 1%N /\ length = 1%N)).
  { destruct (exhausted _ _); apply N.eqb_eq in Hfits; [auto|]. destruct Hshort as [Hone|[_ [=]]].
    rewrite <- Hfits, Hone. auto. }
  clear Hfits Hshort. destruct Hlength as [Hperiods Hcases], Hleads as [Hsafe Hnext]; [|exact Hfailing|].
  { intros i Hi. destruct Hcases as [Hlast|(_ & _ & ->)]; [apply (Hno_more _ Hlast)|]; clear - Hi; lia. }
  exists (N.to_nat length). split; [clear - Hsome; lia|]. split; [exact Hsafe|]. right. exists number, x.
  split; try assumption.
  - clear - Hlate. lia.
  - rewrite <- Hphase. unfold in_phase.
    rewrite Nat2N.inj_add, N2Nat.id, N.add_shuffle0.
    rewrite <- (N.add_mod_idemp_r _ length), Hperiods, N.add_0_r by (clear - Hperiod; lia). reflexivity.
  - rewrite Hused. apply faults_rise, Nat.le_add_r.
  - intros r. destruct Hcases as [Hlast|(Hmore & Hone & ->)]; [|now apply (rank_goes_on origin time number)].
    intros _. exists 0%N. split; [apply N.le_0_l|]. split; [now apply unfaded|]. intros later Hlater [].
    apply (Hno_more _ Hlast). clear - Hlater. lia.
Qed.

(** * A cycle with a fault *)

Lemma some_hit t : hits (s t) <> [] -> (quiet f <= N.of_nat t)%N /\
  forall later, t < later -> hits (s later) <> [] -> (N.of_nat t + spacing f <= N.of_nat later)%N.
Proof.
  pose proof (proj2 Hlegal t) as Hall. destruct (hits (s t)) as [|n]; [easy|]. intros _. apply (Hall n). now left.
Qed.

Lemma strike_goes_on origin time t spent : tried t origin time -> hits (s t) <> [] ->
  N.to_nat spent <= faults_before (S t) -> @recovers f (scope_at origin) c p s loss t time spent -> goes_on t.
Proof.
  intros [Haligned _ _] Hfaulty Hspent (length & Hsoon & Houtcome) Hfailing. cbn [scope_limits] in *.
  destruct (some_hit t Hfaulty) as [Hquiet Hapart].
  pose proof (fun later Hlast => exhausted_sound _ _ _ _ _ _ later Hlimits Hlast Hspent) as Hno_more.
  assert (Hcalm : calm_between s t (t + N.to_nat length)).
  { intros i Hi. destruct Hsoon; [now apply Hno_more|]. specialize (Hapart i (proj1 Hi)).
    destruct (hits (s i)); [reflexivity|specialize (Hapart ltac:(easy)); lia]. }
  exists (N.to_nat length).
  destruct Houtcome as [[Hsome Hleads]|(number & x & Hx & [Hsome Hleads] & Hphase & Hused & Hranks)];
    destruct (Hleads Hcalm Hfailing) as [Hsafe Hwithin]; (split; [lia|]); (split; [exact Hsafe|]); [now left|right].
  unfold find_taint in Hx. cbn [scope_taints] in Hx. destruct (lookup _ number) eqn:Hlisted; [|discriminate].
  injection Hx as ->. exists number, x. split; try assumption.
  - lia.
  - rewrite Nat2N.inj_add, N2Nat.id, <- N.add_assoc, <- Haligned. exact Hphase.
  - pose proof (faults_rise struck (S t) (t + N.to_nat length)). lia.
  - intros r Hr. exists 0%N. split; [lia|]. split; [now apply unfaded|]. intros later Hlater Hstruck.
    destruct (Hranks r Hr) as [Hlast|Hin_time].
    { destruct Hstruck. apply (Hno_more _ Hlast). lia. }
    destruct (rank_checked (proj2 (Htaints _ _ Hlisted)) r Hr) as [Htick _].
    pose proof (proj1 (Forall_forall _ _) Hlimits _ Htick t later ltac:(lia) Hfaulty Hstruck) as Hticks.
    replace (later - t) with (N.to_nat length + (later - (t + N.to_nat length))) in Hticks by lia.
    rewrite times_add in Hticks. pose proof (times_le (fun i => inputs (s i) (rank_tick r)) t (N.to_nat length)). lia.
Qed.

Lemma faded_when_struck number x t : tainted number x t -> hits (s t) <> [] -> within_region (residue x) t.
Proof.
  intros [Hx _ _ _ Hwhole Hranks] Hfault y Hy Houtside. destruct (Htaints _ _ Hx) as [Htabled Hchecked].
  rewrite Htabled in Houtside. apply (outside_residue Hchecked) in Houtside. rewrite <- Htabled in Houtside.
  destruct Houtside as [|(r & (level & Hlevel & Hwithin & Hbound)%Hranks & Hfaded)]; [now apply Hwhole|].
  specialize (Hbound t (le_n _) Hfault). rewrite Nat.sub_diag in Hbound. cbn in Hbound.
  replace level with (rank_level r) in Hwithin by lia. now apply Hwithin.
Qed.

Lemma burst_goes_on origin time t wrong before : tried t origin time -> hits (s t) <> [] ->
  N.to_nat before <= faults_before t -> @strikes_recover f (scope_at origin) c p s loss t time wrong before ->
  within_region wrong t -> goes_on t.
Proof.
  intros Hhere Hsome Hbefore Hrecover Hwithin. pose proof (faults_next struck t) as Hnext. cbv beta in Hnext.
  destruct Hrecover as (spent & Hspent & Hrecovers); try assumption; [apply Hlegal| |].
  - split; [apply Hlegal|]. intros used Hused. apply not_true_is_false.
    intros Hmost%(exhausted_most _ _ _ _ _ (S t) Hlimits). lia.
  - apply (strike_goes_on origin time t spent); (assumption || lia).
Qed.

Lemma contained_goes_on t : contained t -> goes_on t.
Proof.
  intros Hcontained. destruct (list_eq_dec N.eq_dec (hits (s t)) []) as [Hcalm|Hsome].
  { destruct Hcontained as [|(number & x & ?)]; eauto using twin_goes_on, taint_goes_on. }
  destruct (Htried t (proj1 (some_hit t Hsome))) as (origin & time & Hhere).
  pose proof (burst_goes_on _ _ _ None 0 Hhere Hsome (Nat.le_0_l _) (strikes_tried _ _ _ Hhere)) as Hfirst.
  destruct Hcontained as [|(number & x & Htainted)]; [now apply Hfirst|].
  pose proof Htainted as [Hx Hlate Hphase Hused _ _].
  apply faded_when_struck in Htainted; [|exact Hsome]. destruct (lasting (taint_of x)) eqn:Hlasting.
  { apply Hfirst. intros y Hy _. apply (Htainted y Hy). rewrite (proj1 (Htaints _ _ Hx)). now apply no_residue. }
  apply (burst_goes_on _ _ _ (residue x) _ Hhere Hsome Hused); [|exact Htainted].
  apply (residue_struck _ _ _ _ _ _ _ (taints_tried _ _ _ Hhere _ _ Hx Hlate)).
  { exact (eq_trans (same_phase _ _ _ Hhere _) Hphase). }
  unfold Containment.lingers. rewrite Hlasting. apply negb_true_iff, not_true_is_false. intros Hlast.
  now apply Hsome, (exhausted_sound _ _ _ _ _ t t Hlimits Hlast Hused).
Qed.

Lemma never_lost gap : forall t, loss - t < gap -> contained t -> ~ failing t.
Proof.
  induction gap as [|gap IH]; [lia|]. intros t Hgap Hgoes_on%contained_goes_on Hfailing.
  destruct (Hgoes_on Hfailing) as (length & Hsome & Hlater & Hnext). apply (IH (t + length)); try assumption.
  destruct Hlater. lia.
Qed.

Theorem safe_by_recovery : signal_in m c s loss (bad c) = Zero.
Proof.
  assert (Hnever : ~ failing 0) by (apply (never_lost (S loss)); [lia|now left]).
  destruct (signal_in m c s loss (bad c)) eqn:Hbad; [reflexivity|..]; destruct Hnever; (split; [lia|now rewrite Hbad]).
Qed.

End Scenario.
