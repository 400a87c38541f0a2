(* What the runs beside a twin show of one cycle of any scenario that the twin stands for. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.Symbolic Checker.SymbolicProof Checker.FreeRuns
  Checker.FreeRunsProof Checker.Limits Checker.Taints Checker.Branches Checker.BranchesProof Checker.Strikes
  Checker.StrikesProof Checker.Containment Checker.Bursts.
Import ListNotations.

Section Trials.
Variables (f : faults) (k : scope).
Context {c p} (Hp : compiled (fault_model f) c p) (s : storm) (loss : nat).
Notation m := (fault_model f).
Notation twin_frames := (@frames_from m c p (twin_of s)).
Notation truthful := (@truthful m c (twin_of s)).
Notation within_region := (@within_region m c p s).
Notation leads := (@leads m c p s loss).
Hypothesis Hsinks : @sinks_absorb f k c p s.

Lemma sites_exist nodes : (forall n, In n nodes -> struck_by m c n) -> exists l, nodes = map num l /\ incl l (sites p).
Proof.
  induction nodes as [|n nodes IH]; intros Hall; [now exists []|]. destruct IH as (l & -> & Hl); [auto with datatypes|].
  destruct (site_exists Hp n) as (site & <- & Hsite); [auto with datatypes|]. exists (site :: l). auto using incl_cons.
Qed.

Lemma check_calm_sound fits tick before v g frames t number level run x u :
  check_calm m p k fits tick before g frames run = Ok u -> models v g -> twin_frames v t frames ->
  is_run number level run = true -> find_taint k number = Ok x ->
  hits (s t) = [] -> within_region (faded x tick before) t ->
  exists length, fits x length = true /\ leads t length (remains x tick level).
Proof.
  intros H%within_ok Hg Hframes [<-%N.eqb_eq <-%N.eqb_eq]%andb_prop Hx Hcalm Hstart. rewrite Hx in H.
  destruct (run_leads Hp s loss t _ _ _ _ _ _ _ _ H Hg Hframes Hcalm Hstart) as (place & r & Hclosed & Hleads).
  exists (elapsed r). destruct place; try discriminate; unfold close_calm in Hclosed; required Hclosed as Hlength;
    passed Hclosed as found Hfound; exact (conj eq_refl (Hleads _ _ Hclosed (sink_absorbs _ _ _ _ _ Hsinks Hfound))).
Qed.

Lemma cofactor_twin_sound known tick v g frames t run g' later :
  cofactor_twin m p known tick g frames run = Ok (g', later) -> models v g -> twin_frames v t frames ->
  truthful t known -> inputs (s t) tick = true -> exists w, models w g' /\ twin_frames w t later.
Proof.
  unfold cofactor_twin. intros H Hold Hframes Hknown Htick.
  assert (Hg : models v (new_copy g)) by now apply copy_graph_sound. destruct frames as [|here rest]; [discriminate|].
  destruct Hframes as (Hstate & Hinputs & _). set (fixed := tail_map _ _) in H. passed H as r Hrun.
  injection H as <- <-.
  assert (Hfixed : cover_bits v (input_bit (twin_of s t)) (input_list p) fixed).
  { unfold fixed. rewrite tail_map_eq, tail_combine_eq. clear - Hinputs Hg Htick.
    induction Hinputs as [|n value]; constructor; [|assumption]. destruct (N.eqb_spec (num n) tick) as [<-|]; [|easy].
    unfold input_bit. cbn [twin_of without_fault world]. rewrite Htick. exact (covers_bool true Hg). }
  apply (take_steps_sound Hp (twin_of s) (fun _ => eq_refl) t _ _ (fun _ => True) Hknown) with (v := v) in Hrun
    as [w Hcourse]; [|easy|].
  - exists w. exact (twin_covered Hp (twin_of s) (fun _ => eq_refl) _ _ _ _ Hcourse).
  - split; cbn [now clock current_inputs past N.to_nat]; rewrite ?Nat.add_0_r; try easy. now apply (enter_tracks Hp).
Qed.

(* Cycle [t] of the scenario is the twin's cycle [time]. *)
Section Cycle.
Variables (t : nat) (time : N).

Definition strikes_recover (wrong : region) (before : N) : Prop :=
  hits (s t) <> [] -> (forall n, In n (hits (s t)) -> struck_by m c n) -> possible k before (length (hits (s t))) ->
  within_region wrong t ->
  exists spent, N.to_nat spent <= N.to_nat before + length (hits (s t)) /\ @recovers f k c p s loss t time spent.

Definition calmly (fits : N -> bool) (before after : region) : Prop :=
  hits (s t) = [] -> within_region before t -> exists length, fits length = true /\ leads t length after.

Notation is_there x := (starts_period k (time + lag (taint_of x)) = true).

Record contains (x : tabled) : Prop := {
  taint_kept : is_there x -> calmly (keep_length k x) (whole x) (remains x 0 0);
  rank_kept : forall r, In r (ranks (taint_of x)) ->
    calmly (keep_length k x) (faded x (rank_tick r) (rank_level r)) (remains x (rank_tick r) (rank_level r));
  rank_fades : forall r, In r (ranks (taint_of x)) -> inputs (s t) (rank_tick r) = true ->
    calmly (N.eqb 1) (faded x (rank_tick r) (N.pred (rank_level r))) (remains x (rank_tick r) (rank_level r));
  residue_struck : is_there x -> lingers (scope_limits k) (taint_of x) = true ->
    strikes_recover (residue x) (used (taint_of x))
}.

End Cycle.

Variables (all : list taint) (known : N -> N -> result equality) (v : valuation) (g : graph) (frames : list frame).
Variables (runs : trials) (from tainted stop : N) (first : nat) (time : N).
Hypotheses (H : check_trials f p k all known g frames runs from tainted stop = Ok tt).
Hypotheses (Hg : models v g) (Hframes : twin_frames v first frames) (Hknown : truthful first known).
Notation t := (first + N.to_nat time).

Let Hnow : twin_frames v t (drop time frames).
Proof. rewrite drop_eq. now apply frames_skip. Qed.

Lemma cover_recovers base wrong before : check_cover p k (strikes runs) base before time = Ok tt ->
  found_by k base = Ok (wrong, before) -> strikes_recover t time wrong before.
Proof.
  intros Hcover Hfound Hsome (struck & Hhits & Hsites)%sites_exist Hpossible Hstart. pose proof H as Hall.
  unfold check_trials in Hall. passed Hall as [] Hcovers. passed Hall as [] Hneeds. passed Hall as [] Hstrikes.
  rewrite Hhits, map_length in Hpossible |- *.
  destruct (check_cover_sound _ _ _ _ _ _ struck _ Hcover) as (x & Hx & Htime & <- & Hfew & Hgroups); try assumption.
  { intros ->. now apply Hsome. }
  apply (check_all_ok _ _ _ Hstrikes), within_ok in Hx. rewrite <- Htime in Hhits, Hstart |- *.
  exists (before + count (groups_of x))%N. split; [rewrite count_eq; lia|].
  exact (check_strike_sound f k Hp s loss _ _ _ _ _ _ _ _ _ Hx Hsinks Hg Hframes Hhits Hgroups Hfound Hstart).
Qed.

Lemma is_kept_sound number x tick level : is_kept runs time number tick level = true -> find_taint k number = Ok x ->
  calmly t (keep_length k x) (faded x tick level) (remains x tick level).
Proof.
  intros (y & Hy & [[Htime%N.eqb_eq <-%N.eqb_eq]%andb_prop Hrun]%andb_prop)%existsb_exists Hx. pose proof H as Hall.
  unfold check_trials in Hall. passed Hall as [] Hcovers. passed Hall as [] Hneeds. passed Hall as [] Hstrikes.
  passed Hall as [] Hkeeps. apply (check_all_ok _ _ _ Hkeeps) in Hy. unfold check_keep in Hy.
  rewrite Htime, (proj1 (N.eqb_eq _ _) (proj2 (andb_prop _ _ Hrun))) in Hy.
  exact (check_calm_sound _ _ _ _ _ _ _ _ _ _ _ _ Hy Hg Hnow Hrun Hx).
Qed.

Lemma is_faded_sound number x tick level : is_faded runs time number tick level = true -> find_taint k number = Ok x ->
  inputs (s t) tick = true -> calmly t (N.eqb 1) (faded x tick (N.pred level)) (remains x tick level).
Proof.
  intros (y & Hy & [[Htime%N.eqb_eq <-%N.eqb_eq]%andb_prop (run & Hin & Hrun)%existsb_exists]%andb_prop)%existsb_exists
    Hx Htick. pose proof H as Hall.
  unfold check_trials in Hall. passed Hall as [] Hcovers. passed Hall as [] Hneeds. passed Hall as [] Hstrikes.
  passed Hall as [] Hkeeps. apply (check_all_ok _ _ _ Hall) in Hy. unfold check_cofactor in Hy. rewrite Htime in Hy.
  passed Hy as [g' later] Htwin. apply (check_all_ok _ _ _ Hy) in Hin.
  destruct (cofactor_twin_sound _ _ _ _ _ _ _ _ _ Htwin Hg Hnow) as (w & Hg' & Hlater); [|exact Htick|].
  { intros more i e Hfact%Hknown. now rewrite N2Nat.inj_add, Nat.add_assoc in Hfact. }
  rewrite (proj1 (N.eqb_eq _ _) (proj2 (andb_prop _ _ Hrun))) in Hin.
  exact (check_calm_sound _ _ _ _ _ _ _ _ _ _ _ _ Hin Hg' Hlater Hrun Hx).
Qed.

Theorem first_strikes_recover : (from <= time < stop)%N -> strikes_recover t time None 0.
Proof.
  intros Hrange Hsome Hsites. pose proof H as Hall. unfold check_trials in Hall. passed Hall as [] Hcovers.
  apply (cover_recovers None None 0%N); try easy. destruct (sites_exist _ Hsites) as ([|site l] & Hhits & Hl); [easy|].
  specialize (Hl site (or_introl eq_refl)).
  destruct (sites p); [easy|]. exact (check_cycles_sound _ _ _ _ _ _ Hcovers Hrange).
Qed.

Theorem taints_contain number x : (tainted <= time < stop)%N -> find_taint k number = Ok x ->
  nth_error all (N.to_nat number) = Some (taint_of x) -> contains t time x.
Proof.
  intros Hrange Hx Hin%in_numbered. pose proof H as Hall. unfold check_trials in Hall. passed Hall as [] Hcovers.
  passed Hall as [] Hneeds. apply (check_all_ok _ _ _ Hneeds), within_ok, (check_cycles_sound _ time) in Hin; [|easy].
  unfold check_needs in Hin. cbv zeta in Hin. required Hin as Hkept. passed Hin as [] Hranks. split.
  2, 3: intros r Hr%(check_all_ok _ _ _ Hranks); unfold check_rank_runs in Hr; required Hr as Hrank;
    required Hr as Hfade.
  - intros Hphase. rewrite Hphase in Hkept. exact (is_kept_sound _ _ _ _ Hkept Hx).
  - exact (is_kept_sound _ _ _ _ Hrank Hx).
  - exact (is_faded_sound _ _ _ _ Hfade Hx).
  - intros Hphase Hlingers. rewrite Hphase, Hlingers in Hin. apply (cover_recovers _ _ _ Hin). cbn [found_by].
    now rewrite Hx.
Qed.

End Trials.
