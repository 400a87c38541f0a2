(* A run that the checker accepts refutes the goal: its stem, followed by its loop for ever. *)
From Coq Require Import Bool List ZArith QArith Lia Lqa.
From Ftx Require Import Spec.Timed Checker.Lists Timed.Evidence Timed.Replay.
Import ListNotations.
Local Open Scope Q_scope.

(* The clocks [v] are [u], except that those that drift are [t] ahead. *)
Definition ahead (drifts : nat -> bool) (t : Q) (u v : clocks) : Prop := forall x, v x == u x + t * drift drifts x.

Lemma lasts_satisfied drifts t u v l : 0 <= t -> ahead drifts t u v ->
  forallb (lasts drifts u) l = true -> Forall (satisfies v) l.
Proof.
  intros Ht Hahead. rewrite forallb_forall, Forall_forall. intros Hall c [Hnow Hslope%Qle_bool_iff]%Hall%andb_prop.
  assert (Hsum : weighted_sum v (terms c) == weighted_sum u (terms c) + t * weighted_sum (drift drifts) (terms c)).
  { clear - Hahead. unfold weighted_sum. induction (terms c) as [|a l IH]; cbn [fold_right]; [ring|].
    rewrite IH, (Hahead (snd a)). ring. }
  unfold satisfies. destruct (strict c).
  - rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff in Hnow. nra.
  - apply Qle_bool_iff in Hnow. nra.
Qed.

Lemma nth_put x q : forall l y, nth y (put l x q) 0 = if Nat.eqb y x then q else nth y l 0.
Proof. induction x as [|x IH]; intros [|a l] [|y]; cbn; rewrite ?IH; try reflexivity; now destruct y. Qed.

Lemma resets_ahead drifts t time l : forall zeros v,
  forallb (fun r => negb (drifts (fst r))) l = true -> ahead drifts t (reading time zeros) v ->
  ahead drifts t (reading time (fold_left (reset_at time) l zeros)) (fold_left reset l v).
Proof.
  induction l as [|r l IH]; intros zeros v; [easy|]. intros [Hstill%negb_true_iff Hrest]%andb_prop Hahead.
  apply (IH _ _ Hrest). intros x. unfold reset, reading, reset_at. rewrite nth_put.
  destruct (Nat.eqb_spec x (fst r)) as [->|_]; [|apply Hahead]. unfold drift. rewrite Hstill. ring.
Qed.

Section Run.
Variables (m : model) (r : steps).

(* Before step [n] the run is at the moment [c], delayed by [t]. *)
Record is_at (drifts : nat -> bool) (t : Q) (n : nat) (c : moment) : Prop := {
  same_first : is_first c = Nat.eqb n 0;
  same_values : state c = state_at m r n;
  same_time : time_at r n == now c + t;
  same_clocks : ahead drifts t (reading (now c) (zeroed c)) (clocks_at r n) }.

Lemma take_step_sound drifts t n c s after : 0 <= t ->
  take_step m drifts c s = Accepted (r n, after) -> is_at drifts t n c -> legal m r n /\ is_at drifts t (S n) after.
Proof.
  intros Ht Hstep [Hfirst Hstate Htime Hclocks]. unfold take_step in Hstep. rewrite Hfirst, Hstate in Hstep.
  pose proof (Qred_correct (now c + step_delay s)) as Hlater. set (later := Qred _) in *. clearbody later.
  destruct (drop _ _) as [|a rest] eqn:Hmove; [discriminate|]. cbn [zeroed state] in Hstep.
  destruct (if _ || _ then _ else _) eqn:Hdelay in Hstep; [|discriminate].
  destruct (_ || forallb _ _) eqn:Hwaits in Hstep; [|discriminate].
  destruct (forallb _ (tests a)) eqn:Htests; [|discriminate].
  destruct (forallb _ (resets a)) eqn:Hresets; [|discriminate].
  destruct (forallb _ _) eqn:Henters in Hstep; [|discriminate]. injection Hstep as Hr <-.
  assert (Hwaited : ahead drifts t (reading later (zeroed c)) (wait (step_delay s) (clocks_at r n))).
  { intros x. specialize (Hclocks x). unfold wait, reading in *. lra. }
  pose proof (resets_ahead _ _ _ _ _ _ Hresets Hwaited) as Hreset.
  split; split; cbn [state_at clocks_at time_at is_first state now zeroed]; rewrite <- ?Hr; cbn [delay taken];
    eauto using lasts_satisfied.
  - destruct (_ || _) in Hdelay; [apply Qeq_bool_iff in Hdelay; lra|now apply Qle_bool_iff].
  - intros [->|Hurgent]; [|rewrite Hurgent, orb_true_r in Hdelay]; now apply Qeq_bool_iff.
  - destruct n; [easy|]. eauto using lasts_satisfied.
  - rewrite <- (firstn_skipn (N.to_nat (step_move s)) (moves _ _ _)), <- drop_eq, Hmove. apply in_elt.
  - lra.
Qed.

Definition follows (n : nat) (l : list step) : Prop := forall i x, nth_error l i = Some x -> r (n + i)%nat = x.
Definition legal_before (n : nat) : Prop := forall i, (i < n)%nat -> legal m r i.

Lemma walk_sound drifts l : forall c done all after, walk m drifts c l done = Accepted (all, after) ->
  exists new, all = rev new ++ done /\ forall t n, 0 <= t -> follows n new -> legal_before n -> is_at drifts t n c ->
    legal_before (n + length new) /\ is_at drifts t (n + length new) after.
Proof.
  induction l as [|s l IH]; intros c done all after; cbn [walk].
  - intros [= <- <-]. exists []. split; [reflexivity|]. intros t n. now rewrite Nat.add_0_r.
  - destruct (take_step _ _ _ _) as [[x between]|] eqn:Hstep; [|discriminate]. intros (new & -> & Hrest)%IH.
    exists (x :: new). split; [cbn; now rewrite <- app_assoc|]. intros t n Ht Hfollows Hbefore Hat.
    rewrite <- (Hfollows O x eq_refl), Nat.add_0_r in Hstep.
    destruct (take_step_sound _ _ _ _ _ _ Ht Hstep Hat) as [Hlegal Hbetween].
    cbn [length]. rewrite <- Nat.add_succ_comm. apply Hrest; try assumption.
    + intros i. rewrite Nat.add_succ_comm. apply (Hfollows (S i)).
    + intros i Hi. destruct (Nat.eq_dec i n) as [->|]; [exact Hlegal|apply Hbefore; lia].
Qed.

Lemma walk_from drifts l c all after t n : walk m drifts c l [] = Accepted (all, after) ->
  0 <= t -> follows n (rev all) -> legal_before n -> is_at drifts t n c ->
  legal_before (n + length all) /\ is_at drifts t (n + length all) after.
Proof. intros (new & -> & Hnew)%walk_sound. rewrite app_nil_r, rev_involutive, rev_length. apply Hnew. Qed.

Lemma stem_sound l all after drifts : walk m nothing (beginning m) l [] = Accepted (all, after) ->
  follows 0 (rev all) -> legal_before (length all) /\ is_at drifts 0 (length all) after.
Proof.
  intros Hwalk Hfollows. destruct (walk_from _ _ _ _ _ 0 O Hwalk) as [Hlegal [Hfirst Hstate Htime Hclocks]]; try easy.
  - split; try reflexivity. now intros [|x].
  - split; [exact Hlegal|]. split; try assumption. intros x. specialize (Hclocks x). cbn [Nat.add] in Hclocks. lra.
Qed.

Lemma returns_sound a b t n : returns a b = true ->
  is_at (untouched a b) t n b -> is_at (untouched a b) (t + (now b - now a)) n a.
Proof.
  intros [[Hfirst%eqb_prop Hstate%same_state_eq]%andb_prop Hall]%andb_prop [Hf Hs Htime Hclocks].
  split; [congruence|congruence|lra|]. intros x. rewrite (Hclocks x). unfold drift.
  destruct (untouched a b x) eqn:Hx; [apply Qeq_bool_iff in Hx; unfold reading; lra|].
  destruct (le_lt_dec (length (zeroed a) + length (zeroed b)) x) as [Hbeyond|Hlisted].
  - unfold untouched in Hx. now rewrite !nth_overflow in Hx by lia.
  - rewrite forallb_forall in Hall. specialize (Hall x ltac:(apply in_seq; lia)). rewrite Hx in Hall.
    apply Qeq_bool_iff in Hall. lra.
Qed.
End Run.

(* Drift only decides whether a walk is accepted, not where it ends. *)
Lemma walk_same m u v l : forall c done x y,
  walk m u c l done = Accepted x -> walk m v c l done = Accepted y -> x = y.
Proof.
  induction l as [|s l IH]; intros c done x y; cbn [walk]; [congruence|]. unfold take_step.
  destruct (drop _ _); [discriminate|].
  repeat match goal with |- context [if ?test then _ else Rejected _ _] => destruct test; [|discriminate] end.
  apply IH.
Qed.

Definition unrolled (stem loop : list step) (any : step) : steps :=
  fun n => if (n <? length stem)%nat then nth n stem any else nth ((n - length stem) mod length loop) loop any.

Lemma unrolled_stem stem loop any : follows (unrolled stem loop any) 0 stem.
Proof.
  intros i x Hx. unfold unrolled. cbn [Nat.add]. rewrite (proj2 (Nat.ltb_lt _ _)) by (apply nth_error_Some; congruence).
  now apply nth_error_nth.
Qed.

Lemma unrolled_loop stem loop any k : follows (unrolled stem loop any) (length stem + k * length loop) loop.
Proof.
  intros i x Hx. assert (Hi : (i < length loop)%nat) by (apply nth_error_Some; congruence). unfold unrolled.
  rewrite (proj2 (Nat.ltb_ge _ _)) by lia. replace (_ - _)%nat with (i + k * length loop)%nat by lia.
  rewrite Nat.mod_add, Nat.mod_small by lia. now apply nth_error_nth.
Qed.

Definition times (k : nat) (q : Q) : Q := inject_Z (Z.of_nat k) * q.

Lemma times_exceed q t : 0 < q -> exists k, t <= times k q.
Proof.
  intros Hq. destruct (Qarchimedean (t / q)) as [k Hk]. exists (Pos.to_nat k). unfold times. rewrite positive_nat_Z.
  apply (Qmult_lt_r _ _ q Hq) in Hk. rewrite Qmult_comm, Qmult_div_r in Hk by lra. now apply Qlt_le_weak.
Qed.

Lemma lasso_sound m stem loop before round a b any :
  walk m nothing (beginning m) stem [] = Accepted (before, a) ->
  walk m (untouched a b) a loop [] = Accepted (round, b) -> returns a b = true -> now a < now b ->
  let r := unrolled (rev before) (rev round) any in
  forall k, let n := (length before + k * length round)%nat in
    legal_before m r n /\ exists t, 0 <= t /\ t == times k (now b - now a) /\ is_at m r (untouched a b) t n a.
Proof.
  intros Hstem Hloop Hreturns Hlonger r. induction k as [|k (Hlegal & t & Ht & Htimes & Hat)]; cbn zeta.
  - rewrite Nat.add_0_r. destruct (stem_sound m r _ _ _ (untouched a b) Hstem (unrolled_stem _ _ _)) as [Hlegal Hat].
    split; [exact Hlegal|]. exists 0. split; [lra|]. split; [unfold times; cbn; ring|exact Hat].
  - pose proof (unrolled_loop (rev before) (rev round) any k) as Hfollows. rewrite !rev_length in Hfollows.
    destruct (walk_from m r _ _ _ _ _ _ _ Hloop Ht Hfollows Hlegal Hat)
      as [Hmore Hend%(returns_sound _ _ _ _ _ _ Hreturns)].
    rewrite Nat.mul_succ_l, Nat.add_assoc. split; [exact Hmore|]. exists (t + (now b - now a)).
    split; [lra|]. split; [|exact Hend]. rewrite Htimes. unfold times.
    rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. ring.
Qed.

Theorem check_fails_sound m g run : check_fails m g run = Accepted tt -> fails m g.
Proof.
  unfold check_fails. destruct (walk _ _ _ (stem run) _) as [[before a]|] eqn:Hstem; [|discriminate].
  destruct g as [bad|waiting fair], before as [|last before], (loop run) as [|first more]; try discriminate.
  - destruct (step_meets bad last) eqn:Hmeets; [intros _|discriminate].
    pose proof (unrolled_stem (rev (last :: before)) [] last) as Hfollows. eexists _, (length before). split.
    + intros i Hi. apply (stem_sound m _ _ _ _ nothing Hstem Hfollows). cbn. lia.
    + rewrite (Hfollows (length before) last : _ -> _ (length before) = _); [exact Hmeets|]. cbn [rev].
      rewrite nth_error_app2, rev_length, Nat.sub_diag; [reflexivity|now rewrite rev_length].
  - destruct (walk m nothing a _ _) as [[trial b]|] eqn:Htrial; [|discriminate].
    destruct (Qle_bool _ _) eqn:Hlonger; [discriminate|]. destruct (returns a b) eqn:Hreturns; [|discriminate].
    destruct (walk m (untouched a b) _ _ _) as [[round same]|] eqn:Hloop; [|discriminate].
    pose proof (walk_same _ _ _ _ _ _ _ _ Htrial Hloop) as [= -> <-].
    destruct (forallb _ _) eqn:Hall; [intros _|discriminate].
    rewrite <- not_true_iff_false, Qle_bool_iff in Hlonger. apply Qnot_le_lt in Hlonger.
    assert (Hlength : (0 < length round)%nat) by (destruct round; [discriminate|cbn; lia]).
    pose proof (lasso_sound _ _ _ _ _ _ _ last Hstem Hloop Hreturns Hlonger) as Hrounds. cbn zeta in Hrounds.
    exists (unrolled (rev (last :: before)) (rev round) last). split; [|split].
    + intros n. apply (Hrounds (S n)). nia.
    + intros time. destruct (times_exceed (now b - now a) (time - now a)) as [k Hk]; [lra|].
      destruct (Hrounds k) as (_ & t & _ & Ht & Hat). eexists. rewrite (same_time _ _ _ _ _ _ Hat). lra.
    + rewrite forallb_forall in Hall. apply Forall_forall. intros e (x & Hx%in_rev & Hmeets)%Hall%existsb_exists k.
      apply In_nth_error in Hx as [i Hi]. apply (unrolled_loop (rev (last :: before)) _ last k) in Hi.
      eexists. split; [|rewrite Hi; exact Hmeets]. rewrite !rev_length. nia.
Qed.
