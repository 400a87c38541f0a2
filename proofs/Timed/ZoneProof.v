(* Each operation on zones keeps the points that it should. *)
From Coq Require Import Bool List ZArith QArith Uint63 Sint63 Lia Lqa.
From Ftx Require Import Spec.Timed Timed.Zone.
Import ListNotations.
Local Open Scope Q_scope.

(** * Bounds *)

Definition limits (n : Z) (q : Q) : Prop :=
  exists c, (n = 2 * c)%Z /\ q < inject_Z c \/ (n = 2 * c + 1)%Z /\ q <= inject_Z c.

Definition within (b : bound) (q : Q) : Prop := (2 ^ 60 <= to_Z b)%Z \/ limits (to_Z b) q.

Lemma limits_looser n k q p : limits n q -> (n <= k)%Z -> p <= q -> limits k p.
Proof.
  intros [c Hc] Hlooser Hless. destruct (Z.Even_or_Odd k) as [[d Hd]|[d Hd]]; exists d;
    (assert (Hcases : (c < d \/ c = d)%Z) by lia); (destruct Hcases as [Hbelow| ->]; [rewrite Zlt_Qlt in Hbelow|]);
    destruct Hc as [[Hn Hq]|[Hn Hq]]; try lia; (left + right); (split; [exact Hd|lra]).
Qed.

Lemma within_less b q p : within b q -> p <= q -> within b p.
Proof. intros [Hnone|Hq] Hless; [now left|right]. now apply (limits_looser _ _ _ _ Hq). Qed.

Lemma within_looser a b q : within a q -> (a <=? b)%sint63 = true -> within b q.
Proof.
  intros [Hnone|Hq] Hlooser%leb_spec; [left; lia|right]. apply (limits_looser _ _ _ _ Hq Hlooser), Qle_refl.
Qed.

Lemma within_unbounded q : within unbounded q.
Proof. now left. Qed.
#[local] Hint Resolve within_unbounded : core.

Lemma parity a : (to_Z a mod 2 = if is_even a then 0 else 1)%Z.
Proof.
  pose proof (is_even_spec a) as Hparity. rewrite <- to_Z_mod_Uint63to_Z in Hparity. change wB with (2 ^ 63)%Z in *.
  destruct (is_even a); Z.div_mod_to_equations; lia.
Qed.

Lemma finite_range b : is_finite b = true -> (- 2 ^ 60 < to_Z b < 2 ^ 60)%Z.
Proof. intros [Hhigh%ltb_spec Hlow%ltb_spec]%andb_prop. exact (conj Hlow Hhigh). Qed.

Lemma fits n : (- 2 ^ 62 < n < 2 ^ 62)%Z -> (to_Z min_int <= n <= to_Z max_int)%Z.
Proof. rewrite to_Z_min, to_Z_max. change (wB / 2)%Z with (2 ^ 62)%Z. lia. Qed.

Lemma within_sum a b p q total : within a p -> within b q -> total <= p + q -> within (sum a b) total.
Proof.
  intros Ha Hb Htotal. unfold sum. destruct (is_finite a) eqn:Hfa, (is_finite b) eqn:Hfb; cbn [andb]; auto.
  apply finite_range in Hfa, Hfb. destruct Ha as [|[c Hc]]; [lia|]. destruct Hb as [|[d Hd]]; [lia|].
  assert (Hadd : to_Z (a + b) = (to_Z a + to_Z b)%Z) by (apply to_Z_add, fits; lia).
  assert (Hsub : to_Z (a + b - 1) = (to_Z (a + b) - 1)%Z) by (apply to_Z_sub, fits; change (to_Z 1) with 1%Z; lia).
  pose proof (parity a) as Hpa. pose proof (parity b) as Hpb. Z.div_mod_to_equations.
  right. exists (c + d)%Z. rewrite inject_Z_plus.
  destruct (is_even a), (is_even b), Hc as [[Hn Hp]|[Hn Hp]], Hd as [[Hk Hq]|[Hk Hq]]; cbn [andb]; try (exfalso; lia);
    (left + right); (split; [lia|lra]).
Qed.

Lemma within_bound_of (s : bool) c q : (if s then q < inject_Z c else q <= inject_Z c) -> within (bound_of s c) q.
Proof.
  intros Hq. unfold bound_of, largest_constant. destruct (Z.ltb_spec (Z.abs c) 576460752303423487); [|auto].
  right. exists c. rewrite Z.double_spec, Z.succ_double_spec, <- is_int; [|apply fits]; destruct s; auto; lia.
Qed.

Lemma within_zero b : within b 0 -> (b <? 1)%sint63 = false.
Proof.
  intros Hb. destruct (ltbP b 1) as [Hless|]; [exfalso|reflexivity]. change (to_Z 1) with 1%Z in Hless.
  change 0 with (inject_Z 0) in Hb. destruct Hb as [|[c Hc]]; [lia|]. rewrite <- Zlt_Qlt, <- Zle_Qle in Hc. lia.
Qed.

(** * Lists *)

Lemma entry_nth r : forall j, entry r j = nth j r unbounded.
Proof. induction r; intros [|j]; cbn; auto. Qed.

Lemma nth_map_cases {A B} (P : B -> Prop) (f : A -> B) l i b a : P b -> P (f (nth i l a)) -> P (nth i (map f l) b).
Proof. revert i. induction l; intros [|i]; cbn; auto. Qed.

Lemma nth_replace_cases {A} (P : A -> Prop) l i j (x a : A) :
  P a -> (j = i -> P x) -> (j <> i -> P (nth j l a)) -> P (nth j (replace l i x) a).
Proof. revert i j. induction l as [|y l IH]; intros [|i] [|j] Hnone Hsame Hother; cbn in *; auto. Qed.

(* The two ways in which an item of a mapped list arises; [a] is the default of the list before. *)
Ltac mapped a := match goal with |- context [nth ?i (map ?f ?l) ?b] =>
  pattern (nth i (map f l) b); apply (nth_map_cases _ f l i b a) end.

(** * Zones *)

Definition point := nat -> Q.
Definition row_bounds (a : Q) (w : point) (r : row) : Prop := forall j, within (entry r j) (a - w j).
Definition inside (w : point) (z : zone) : Prop := forall i, row_bounds (w i) w (nth i z []).
Definition obeys (w : point) (d : difference) : Prop := within (by_ d) (w (plus d) - w (minus d)).

Lemma no_bounds a w : row_bounds a w [].
Proof. now left. Qed.
#[local] Hint Resolve no_bounds : core.

Lemma inside_same w u z : inside w z -> (forall i, u i == w i) -> inside u z.
Proof. intros Hin Hsame i j. apply (within_less _ _ _ (Hin i j)). rewrite !Hsame. apply Qle_refl. Qed.

Lemma tighten_cases (P : bound -> Prop) base r : forall via j,
  P (entry r j) -> P (sum base (entry via j)) -> P (entry (tighten base r via) j).
Proof.
  induction r as [|b r IH]; intros [|c via] [|j]; cbn [tighten entry]; auto. now destruct (sum base c <? b)%sint63.
Qed.

Lemma constrain_keeps w z d : inside w z -> obeys w d -> exists y, constrain z d = Some y /\ inside w y.
Proof.
  intros Hin Hd. unfold constrain. destruct (_ <=? _)%sint63; [eauto|].
  rewrite within_zero by (apply (within_sum _ _ _ _ _ Hd (Hin _ _)); lra).
  eexists. split; [reflexivity|]. intros i. mapped (@nil bound); [auto|].
  destruct (_ <? _)%sint63; [|apply Hin]. intros j. apply tighten_cases; [apply Hin|].
  eapply within_sum; [eapply within_sum; [apply Hin|exact Hd|apply Qle_refl]|apply Hin|lra].
Qed.

Lemma intersect_keeps w l :
  Forall (obeys w) l -> forall z, inside w z -> exists y, intersect z l = Some y /\ inside w y.
Proof.
  induction 1 as [|d l Hd _ IH]; intros z Hin; cbn [intersect]; [eauto|].
  destruct (constrain_keeps w z d Hin Hd) as (y & -> & Hy). auto.
Qed.

Lemma set_coordinate_keeps w u z x n :
  inside w z -> w O == 0 -> u x == inject_Z n -> (forall i, i <> x -> u i == w i) ->
  inside u (set_coordinate z (assignment_of x n)).
Proof.
  intros Hin Hzero Hnew Hold. unfold set_coordinate. cbn [assignment_of coordinate above below].
  set (y := map (fun r => replace r x (sum (entry r 0) (bound_of false (- n)))) z).
  assert (Hcolumn : forall i, row_bounds (w i) u (nth i y [])).
  { intros i. unfold y. mapped (@nil bound); [auto|]. intros j. rewrite entry_nth.
    apply nth_replace_cases; [auto|intros ->|intros Hother].
    - eapply within_sum; [apply Hin|apply within_bound_of, Qle_refl|]. rewrite inject_Z_opp. lra.
    - rewrite <- entry_nth. apply (within_less _ _ _ (Hin i j)). rewrite (Hold j Hother). apply Qle_refl. }
  intros i. apply nth_replace_cases; [auto|intros -> j|intros Hother j].
  - rewrite entry_nth. mapped unbounded; [auto|]. rewrite <- entry_nth.
    eapply within_sum; [apply within_bound_of, Qle_refl|apply Hcolumn|lra].
  - apply (within_less _ _ _ (Hcolumn i j)). rewrite (Hold i Hother). apply Qle_refl.
Qed.

Lemma elapse_keeps w u z d :
  inside w z -> 0 <= d -> u O == w O -> (forall i, u (S i) == w (S i) + d) -> inside u (elapse z).
Proof.
  intros Hin Hforwards Hzero Hlater. destruct z as [|first rest]; intros [|i]; cbn [elapse nth]; auto.
  - intros j. apply (within_less _ _ _ (Hin O j)). destruct j; rewrite ?Hlater; lra.
  - mapped (@nil bound); [auto|]. intros j. rewrite entry_nth. apply nth_replace_cases; auto.
    intros Hclock. rewrite <- entry_nth. apply (within_less _ _ _ (Hin (S i) j)).
    destruct j; [easy|]. rewrite !Hlater. lra.
Qed.

Lemma row_included_keeps q s : forall r j, row_included r s = true -> within (entry r j) q -> within (entry s j) q.
Proof.
  induction s as [|c s IH]; [intros; apply within_unbounded|].
  intros [|b r] [|j] [Hfirst Hrest]%andb_prop; cbn [entry]; eauto using within_looser.
  apply orb_prop in Hfirst as [|]; eauto using within_looser.
Qed.

Lemma included_keeps w z y : included z y = true -> inside w z -> inside w y.
Proof.
  intros Hincluded Hin i j. eapply row_included_keeps; [|apply Hin]. clear Hin. revert z i Hincluded.
  induction y as [|s y IH]; intros z i; [now destruct i|]. intros [Hfirst Hrest]%andb_prop.
  destruct i as [|i]; [now destruct z|]. specialize (IH _ i Hrest). now destruct z, i.
Qed.

Lemma nth_repeat_cases {A} (P : A -> Prop) x a n : P x -> P a -> forall i, P (nth i (repeat x n) a).
Proof. intros Hx Ha. induction n; intros [|i]; cbn; auto. Qed.

Lemma inside_origin w size : (forall i, w i == 0) -> inside w (origin size).
Proof.
  intros Hzero i. unfold origin. apply nth_repeat_cases; [|auto].
  intros j. rewrite entry_nth. apply nth_repeat_cases; [|auto].
  right. exists 0%Z. right. split; [reflexivity|]. now rewrite !Hzero.
Qed.
