(* A closed set that the checker accepts covers every run, and so no run refutes the goal. *)
From Coq Require Import Bool List ZArith NArith QArith Uint63 Lia Lqa.
From Ftx Require Import Spec.Timed Checker.Lists Checker.Words Checker.Tree Checker.Store.
From Ftx Require Import Timed.Zone Timed.ZoneProof Timed.Evidence Timed.Closure Timed.SuccessorProof.
Import ListNotations.
Local Open Scope Q_scope.

(** * What the checker has looked at *)

Lemma number_from_keeps {A B} (P : B -> Prop) (add : B -> int -> A -> B) l : forall first empty,
  P empty -> (forall b i x, In x l -> P b -> P (add b i x)) -> P (number_from add first empty l).
Proof. induction l as [|x l IH]; intros first empty Hempty Hadd; [exact Hempty|]. apply IH; cbn in Hadd; auto. Qed.

Lemma numbered_node_in m s l i n : tree_find (numbered_nodes (location_of m s l)) i = Some n -> In n l.
Proof.
  cbn [numbered_nodes location_of]. apply number_from_keeps; [discriminate|]. intros t j x Hx IH.
  rewrite tree_find_add. destruct (j =? i)%uint63; [congruence|exact IH].
Qed.

Definition is_listed (m : model) (l : list listed_state) (x : location) : Prop :=
  (exists state, x = location_of m state []) \/ exists s, In s l /\ x = locate m s.

Lemma locations_listed m l i : is_listed m l (fetch (locations m l) i).
Proof.
  unfold locations. apply number_from_keeps; [rewrite fetch_new; left; eauto|]. intros b j s Hs IH.
  rewrite fetch_assign. destruct (j =? i)%uint63; [right; eauto|exact IH].
Qed.

Lemma target_listed m l a i :
  let x := target (edge_of m (locations m l) a i) in is_listed m l x /\ place x = state_after m a.
Proof.
  cbn [edge_of target]. destruct (same_state _ _) eqn:Hsame.
  - auto using locations_listed, same_state_eq.
  - split; [left; eauto|reflexivity].
Qed.

Lemma edge_mirrors m l a i : mirrors m a (edge_of m (locations m l) a i).
Proof.
  split; try reflexivity. destruct (target_listed m l a i) as [[[s ->]|(s & _ & ->)] <-]; eexists; reflexivity.
Qed.

Lemma edges_onto_all m all l : forall numbers done edges, edges_onto m all l numbers done = Some edges ->
  incl done edges /\ forall a, In a l -> exists i, In (edge_of m all a i) edges.
Proof.
  induction l as [|b l IH]; intros [|i numbers] done edges; cbn [edges_onto]; try discriminate.
  - intros [= <-]. split; [|easy]. intros e. now rewrite rev'_eq, <- in_rev.
  - intros [[Hfirst Hdone]%incl_cons_inv Hrest]%IH. split; [exact Hdone|]. intros a [<-|Hin]; eauto.
Qed.

Definition edge_passes (g : goal) (p : Z) (from : node) (z : zone) (e : edge) : Prop :=
  exists i hint tick_hint,
    match g with
    | Never bad => check_safe from z bad i e hint
    | Finitely waiting fair => check_live p from z waiting fair i e hint tick_hint
    end = Accepted tt.

Lemma check_edges_all g p from z e l : forall i h,
  check_edges g p from z i l h = Accepted tt -> In e l -> edge_passes g p from z e.
Proof.
  induction l as [|x l IH]; intros i h; [easy|]. cbn [check_edges]. destruct g as [bad|waiting fair].
  - destruct h as [|hint h]; [discriminate|]. destruct (check_safe _ _ _ _ _ _) as [[]|] eqn:Hfirst; [|discriminate].
    intros Hrest [<-|Hin]; [now exists i, hint, hint|eauto].
  - destruct h as [|hint [|tick_hint h]]; try discriminate.
    destruct (check_live _ _ _ _ _ _ _ _ _) as [[]|] eqn:Hfirst; [|discriminate].
    intros Hrest [<-|Hin]; [now exists i, hint, tick_hint|eauto].
Qed.

(** * One step of a run *)

Section Run.
Variables (m : model) (g : goal) (c : closed_set) (r : steps).
Hypothesis accepted : check_holds m g c = Accepted tt.
Let all := locations m (states c).

Definition point_at (n : nat) (p : Q) : point := point_of p (wait (delay (r n)) (clocks_at r n)).

(* The node holds the clocks just before the move of step [n], with the clock of progress at [p]. *)
Definition covers (n : nat) (p : Q) (x : node) : Prop :=
  inside (point_at n p) (node_zone x) /\
  exists s, check_state m g (period c) all (Nat.eqb n 0) s = Accepted tt /\
            state_values s = state_at m r n /\ In x (nodes s).

Lemma covers_first : legal m r 0 -> covers 0 (0 + delay (r O)) (initial_node c).
Proof.
  intros Hlegal. pose proof (at_once _ _ _ Hlegal (or_introl eq_refl)) as Hnow. split.
  - apply inside_origin. intros [|[|i]]; unfold point_at, point_of, wait, clocks_at; lra.
  - exists (initial_state m c). split; [|cbn; auto]. unfold check_holds in accepted. fold all in accepted.
    cbn [Nat.eqb]. now destruct (check_state _ _ _ _ true _) as [[]|].
Qed.

Lemma covers_edge n p x : legal m r n -> covers n p x ->
  (avoids x <= match g with Never _ => O | Finitely _ fair => length fair end)%nat /\
  exists z i, inside (point_at n p) z /\ edge_passes g (period c) x z (edge_of m all (taken (r n)) i).
Proof.
  intros Hlegal (Hin & s & Hstate & Hvalues & Hx). unfold check_state in Hstate. rewrite Hvalues in Hstate.
  destruct (edges_onto _ _ _ _ _) as [edges|] eqn:Hedges; [|discriminate].
  destruct (proj2 (edges_onto_all _ _ _ _ _ _ Hedges) _ (is_move _ _ _ Hlegal)) as [i Hi].
  apply (check_each_in _ _ x) in Hstate; [|exact Hx]. unfold check_node in Hstate.
  destruct (Nat.leb _ _) eqn:Havoids; [|discriminate]. split; [now apply Nat.leb_le|].
  set (stay := if Nat.eqb n 0 then _ else _) in Hstate.
  assert (Hstay : Forall (obeys (point_at n p)) stay).
  { destruct n; [constructor|]. now apply differences_obeyed, may_wait. }
  destruct (intersect_keeps _ _ Hstay _ Hin) as (z & Hz & Hinside). rewrite Hz in Hstate.
  eauto using check_edges_all.
Qed.

Lemma covering_covers n p i tick y hint x :
  covering y (ticking tick (period c) (edge_of m all (taken (r n)) i)) hint = Some x ->
  inside (point_at (S n) p) y -> covers (S n) p x.
Proof.
  unfold covering. replace (target _) with (target (edge_of m all (taken (r n)) i)) by now destruct tick.
  destruct (tree_find _ _) as [found|] eqn:Hfound; [|discriminate].
  destruct (included _ _) eqn:Hincluded; [|discriminate]. intros [= ->] Hin. split; [eauto using included_keeps|].
  destruct (target_listed m (states c) (taken (r n)) i) as [[[s Hs]|(s & Hlisted & Hs)] Hplace]; fold all in Hs, Hplace;
    rewrite Hs in Hfound, Hplace; apply numbered_node_in in Hfound; [easy|].
  exists s. split; [|auto]. unfold check_holds in accepted. destruct (check_state _ _ _ _ true _); [|discriminate].
  exact (check_each_in _ _ _ accepted Hlisted).
Qed.

Lemma successor_of_step n p i (tick : bool) z :
  legal m r n -> legal m r (S n) -> (tick = true -> inject_Z (period c) <= p) -> inside (point_at n p) z ->
  exists y, successor z (ticking tick (period c) (edge_of m all (taken (r n)) i)) = Some y /\
            inside (point_at (S n) ((if tick then 0 else p) + delay (r (S n)))) y.
Proof.
  intros Hlegal Hnext Htick. apply (successor_keeps m); try apply Hnext; try easy; [apply edge_mirrors|].
  intros Hurgent. apply (at_once _ _ _ Hnext). now right.
Qed.

(** * Safety *)

Lemma satisfies_no_wait v k : satisfies v k -> satisfies (wait 0 v) k.
Proof.
  assert (Hsame : weighted_sum (wait 0 v) (terms k) == weighted_sum v (terms k)).
  { induction (terms k) as [|t l IH]; [reflexivity|]. cbn. apply Qplus_comp; [unfold wait; ring|exact IH]. }
  unfold satisfies. destruct (strict k); lra.
Qed.

Lemma safe_step bad n p x : g = Never bad -> legal m r n -> covers n p x ->
  ~ meets (r n) bad /\ (legal m r (S n) -> exists q y, covers (S n) q y).
Proof.
  intros Hgoal Hlegal Hcovers.
  destruct (covers_edge _ _ _ Hlegal Hcovers) as (_ & z & i & Hin & j & hint & other & Hsafe).
  rewrite Hgoal in Hsafe. unfold check_safe in Hsafe.
  destruct (successor_keeps m r n (edge_of m all (taken (r n)) i) false (period c) p 0 z) as (y & Hy & _); try easy.
  { apply edge_mirrors. }
  { exact (Forall_impl _ (satisfies_no_wait _) (may_enter _ _ _ Hlegal)). }
  cbn [ticking] in Hy. rewrite Hy in Hsafe. cbn [edge_values edge_of] in Hsafe. unfold meets.
  destruct (is_met _ bad); [discriminate|]. split; [easy|]. intros Hnext.
  destruct (covering _ _ _) as [to|] eqn:Hto; [|discriminate].
  destruct (successor_of_step n p i false z) as (same & Hsame & Hinside); try easy.
  cbn [ticking] in Hsame. replace same with y in Hinside by congruence.
  eexists _, to. exact (covering_covers _ _ _ false _ _ _ Hto Hinside).
Qed.

Lemma never_met bad n : g = Never bad -> (forall i, (i <= n)%nat -> legal m r i) -> ~ meets (r n) bad.
Proof.
  intros Hgoal Hlegal.
  enough (exists p x, covers n p x) as (p & x & Hx) by (apply (safe_step bad n p x); auto).
  induction n as [|n IH]; [eauto using covers_first|]. destruct IH as (p & x & Hx); [auto|].
  apply (safe_step bad n p x); auto.
Qed.

(** * Eventualities *)

Variables (waiting : expression) (fair : list expression).
Hypotheses (is_finitely : g = Finitely waiting fair) (is_run : forall n, legal m r n).

(* The run ticks whenever it can. *)
Definition can_tick (n : nat) (p : Q) : bool :=
  is_met (values (taken (r n))) waiting && Qle_bool (inject_Z (period c)) p.

Fixpoint progress (n : nat) : Q :=
  match n with O => 0 | S n => let p := progress n + delay (r n) in if can_tick n p then 0 else p end.

Definition ticks (n : nat) : bool := can_tick n (progress n + delay (r n)).
Definition visits (n : nat) (x : node) : Prop := covers n (progress n + delay (r n)) x.

Definition happens (avoided n : nat) : bool :=
  match avoided with O => ticks n | S k => is_met (values (taken (r n))) (nth k fair waiting) end.

Lemma ranked_step n x : visits n x -> exists y, visits (S n) y /\
  ((num (rank y) < num (rank x))%N \/ rank y = rank x /\ avoids y = avoids x /\ happens (avoids x) n = false).
Proof.
  intros Hx. destruct (covers_edge _ _ _ (is_run n) Hx) as (_ & z & i & Hin & j & hint & tick_hint & Hlive).
  rewrite is_finitely in Hlive. set (e := edge_of _ _ _ _) in Hlive.
  assert (exists h, check_ranked x z (happens (avoids x) n) j (ticking (ticks n) (period c) e) h = Accepted tt)
    as [h Hh].
  { unfold check_live in Hlive. destruct (check_ranked _ _ _ _ e hint) as [[]|] eqn:Hplain; [|discriminate].
    unfold happens. destruct (ticks n) eqn:Htick; [|eauto]. apply andb_prop in Htick as [Hwaits _].
    change (edge_values e) with (values (taken (r n))) in Hlive. rewrite Hwaits in Hlive. eauto. }
  destruct (successor_of_step n (progress n + delay (r n)) i (ticks n) z) as (next & Hnext & Hinside); auto.
  { now intros [_ Hlate%Qle_bool_iff]%andb_prop. }
  unfold check_ranked in Hh. fold e in Hnext. rewrite Hnext in Hh.
  destruct (covering _ _ _) as [y|] eqn:Hy; [|discriminate].
  exists y. split; [exact (covering_covers _ _ _ _ _ _ _ Hy Hinside)|].
  destruct (lessP (rank y) (rank x)); [now left|right]. destruct (sameP (rank y) (rank x)); [|discriminate].
  destruct (Nat.eqb_spec (avoids y) (avoids x)); [|discriminate]. now destruct (happens _ _).
Qed.

Lemma time_rises i n : (i <= n)%nat -> time_at r i <= time_at r n.
Proof. induction 1 as [|n _ IH]; [apply Qle_refl|]. pose proof (forwards _ _ _ (is_run n)). cbn. lra. Qed.

Lemma progress_between i n : (i <= n)%nat ->
  (exists k, (i <= k)%nat /\ ticks k = true) \/ progress n == progress i + time_at r n - time_at r i.
Proof.
  induction 1 as [|n Hlater [IH|IH]]; [right; ring|now left|]. cbn [progress time_at]. fold (ticks n).
  destruct (ticks n) eqn:Htick; [left; eauto|right; lra].
Qed.

Hypotheses (time_diverges : diverges r) (all_recur : Forall (recurs r) (waiting :: fair)).

Lemma everything_happens avoided i : (avoided <= length fair)%nat -> exists n, (i <= n)%nat /\ happens avoided n = true.
Proof.
  rewrite Forall_forall in all_recur. destruct avoided as [|k]; intros Hrange.
  - destruct (time_diverges (inject_Z (period c) + time_at r i - progress i)) as [late Hlate].
    destruct (all_recur waiting (or_introl eq_refl) (i + late)%nat) as (n & Hn & Hwaits).
    destruct (progress_between i n) as [|Hprogress]; [lia|assumption|]. exists n. split; [lia|].
    apply andb_true_intro. split; [exact Hwaits|]. apply Qle_bool_iff.
    pose proof (time_rises late n ltac:(lia)). pose proof (forwards _ _ _ (is_run n)). lra.
  - apply all_recur. right. now apply nth_In.
Qed.

Lemma rank_falls gap : forall n x, visits n x -> happens (avoids x) (gap + n) = true ->
  exists k y, visits k y /\ (num (rank y) < num (rank x))%N.
Proof.
  induction gap as [|gap IH]; intros n x Hx Hhappens;
    destruct (ranked_step n x Hx) as (y & Hy & [Hlower|(Hrank & Havoids & Hnot)]); eauto.
  - cbn in Hhappens. congruence.
  - rewrite <- Hrank. apply (IH _ _ Hy). now rewrite Havoids, Nat.add_succ_r.
Qed.

Lemma no_such_run : False.
Proof.
  assert (Hnone : forall height n x, num (rank x) = height -> ~ visits n x).
  { induction height as [height IH] using (well_founded_ind N.lt_wf_0). intros n x <- Hx.
    destruct (covers_edge _ _ _ (is_run n) Hx) as [Hrange _]. rewrite is_finitely in Hrange.
    destruct (everything_happens _ n Hrange) as (later & Hlater & Hhappens).
    destruct (rank_falls (later - n) n x Hx) as (k & y & Hy & Hlower); [now rewrite Nat.sub_add|].
    exact (IH _ Hlower k y eq_refl Hy). }
  apply (Hnone _ O (initial_node c) eq_refl), covers_first, is_run.
Qed.
End Run.

Theorem check_holds_sound m g c : check_holds m g c = Accepted tt -> holds m g.
Proof.
  intros Haccepted [r Hrefutes]. destruct g as [bad|waiting fair].
  - destruct Hrefutes as (n & Hlegal & Hmeets). exact (never_met _ _ _ _ Haccepted bad n eq_refl Hlegal Hmeets).
  - destruct Hrefutes as (Hlegal & Hdiverges & Hrecur). eapply no_such_run; eauto.
Qed.
