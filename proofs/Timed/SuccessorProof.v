(* The successor of a zone by an edge holds the clocks after the move and any delay that may follow. *)
From Coq Require Import Bool List ZArith QArith Uint63 Lia Lqa.
From Ftx Require Import Spec.Timed Timed.Zone Timed.ZoneProof Timed.Evidence Timed.Closure.
Import ListNotations.
Local Open Scope Q_scope.

(* The clock of progress and the model's clocks, as a point of a zone. *)
Definition point_of (p : Q) (v : clocks) : point := fun i => match i with O => 0 | S O => p | S (S x) => v x end.

Lemma differences_of_obeyed p v c : satisfies v c -> Forall (obeys (point_of p v)) (differences_of c).
Proof.
  unfold satisfies, differences_of. generalize (terms c) as l. intros l.
  repeat match goal with |- context [match ?x with _ => _ end] => is_var x; destruct x end; intros Hc;
    repeat (apply Forall_nil || apply Forall_cons); apply within_bound_of;
    cbn [plus minus point_of weighted_sum fold_right fst snd] in *;
    change (inject_Z 1) with 1 in *; change (inject_Z (-1)) with (-1 # 1) in *; destruct (strict c); lra.
Qed.

Lemma differences_obeyed p v l : Forall (satisfies v) l -> Forall (obeys (point_of p v)) (differences l).
Proof. induction 1; cbn; [constructor|]. apply Forall_app. auto using differences_of_obeyed. Qed.

Definition updates_of (l : list (nat * Z)) : list assignment := map (fun r => assignment_of (S (S (fst r))) (snd r)) l.

Lemma resets_keep p l : forall v z,
  inside (point_of p v) z -> inside (point_of p (fold_left reset l v)) (fold_left set_coordinate (updates_of l) z).
Proof.
  induction l as [|[x n] l IH]; intros v z Hin; [exact Hin|]. apply IH.
  apply (set_coordinate_keeps _ _ _ _ _ Hin); [reflexivity|cbn; unfold reset; cbn; now rewrite Nat.eqb_refl|].
  intros [|[|i]] Hother; try reflexivity. cbn in *. unfold reset. cbn. destruct (Nat.eqb_spec i x); [congruence|easy].
Qed.

Definition ticking (tick : bool) (period : Z) (e : edge) : edge := if tick then with_tick period e else e.

(* [e] is the edge of the move [a]. *)
Record mirrors (m : model) (a : move) (e : edge) : Prop := {
  same_values : edge_values e = values a;
  same_guard : guard e = differences (tests a);
  same_updates : updates e = updates_of (resets a);
  same_target : exists l, target e = location_of m (state_after m a) l }.

(* Step [n] is taken with the clock of progress at [p], and the next waits for [d]. *)
Lemma successor_keeps m r n e (tick : bool) period p d z :
  legal m r n -> mirrors m (taken (r n)) e -> (tick = true -> inject_Z period <= p) ->
  0 <= d -> (is_met (state_at m r (S n)) (urgent m) = true -> d == 0) ->
  Forall (satisfies (wait d (clocks_at r (S n)))) (invariant m (state_at m r (S n))) ->
  inside (point_of p (wait (delay (r n)) (clocks_at r n))) z ->
  exists y, successor z (ticking tick period e) = Some y /\
            inside (point_of ((if tick then 0 else p) + d) (wait d (clocks_at r (S n)))) y.
Proof.
  intros Hlegal [_ Hguard Hupdates [l Htarget]] Htick Hforwards Hurgent Hstays Hin. unfold successor.
  replace (target (ticking tick period e)) with (target e) by now destruct tick.
  rewrite Htarget. cbn [stays is_urgent location_of]. change (state_after m _) with (state_at m r (S n)).
  set (v := wait (delay (r n)) (clocks_at r n)) in *. set (q := if tick then 0 else p).
  assert (Htests : Forall (obeys (point_of p v)) (guard (ticking tick period e))).
  { pose proof (differences_obeyed p _ _ (passes _ _ _ Hlegal)) as Hall. rewrite <- Hguard in Hall.
    destruct tick; [|exact Hall]. constructor; [|exact Hall]. apply within_bound_of. cbn [plus minus point_of].
    rewrite inject_Z_opp. specialize (Htick eq_refl). lra. }
  destruct (intersect_keeps _ _ Htests _ Hin) as (tested & -> & Htested).
  assert (Hreset : inside (point_of q (clocks_at r (S n)))
                     (fold_left set_coordinate (updates (ticking tick period e)) tested)).
  { destruct tick; cbn [ticking with_tick updates fold_left]; rewrite Hupdates; apply resets_keep; [|exact Htested].
    apply (set_coordinate_keeps _ _ _ _ _ Htested); try reflexivity. now intros [|[|i]]. }
  destruct (intersect_keeps _ _ (differences_obeyed q _ _ (may_enter _ _ _ Hlegal)) _ Hreset) as (y & -> & Hy).
  destruct (is_met _ (urgent m)).
  - exists y. split; [reflexivity|]. apply (inside_same _ _ _ Hy). specialize (Hurgent eq_refl).
    intros [|[|i]]; unfold point_of, wait; lra.
  - apply intersect_keeps; [now apply differences_obeyed|]. apply (elapse_keeps _ _ _ d Hy Hforwards); [reflexivity|].
    now intros [|i].
Qed.
