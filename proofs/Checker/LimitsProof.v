(* What limits mean, and that their counters permit a fault exactly if the limits do. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2 Checker.Bursts Checker.Limits.
Import ListNotations.

(** * Counting cycles *)

(* In how many of the [length] cycles from [first] on something happens. *)
Definition times (happens : nat -> bool) (first length : nat) : nat := List.length (filter happens (seq first length)).

Lemma times_add happens first a b : times happens first (a + b) = times happens first a + times happens (first + a) b.
Proof. unfold times. now rewrite seq_app, filter_app, app_length. Qed.

Lemma times_first happens first n : times happens first (S n) = Nat.b2n (happens first) + times happens (S first) n.
Proof. unfold times. cbn [seq filter]. now destruct (happens first). Qed.

Lemma times_last happens first n : times happens first (S n) = times happens first n + Nat.b2n (happens (first + n)).
Proof. rewrite <- Nat.add_1_r, times_add, times_first. cbn. lia. Qed.

Lemma times_le happens first n : times happens first n <= n.
Proof. induction n; [easy|]. rewrite times_last. destruct (happens _); cbn; lia. Qed.

Lemma times_impl (a b : nat -> bool) first other n :
  (forall i, i < n -> a (first + i) = true -> b (other + i) = true) -> times a first n <= times b other n.
Proof.
  induction n as [|n IH]; intros Himpl; [easy|]. rewrite !times_last. specialize (IH ltac:(auto)).
  specialize (Himpl n ltac:(lia)). destruct (a _); [rewrite Himpl by reflexivity|]; cbn; lia.
Qed.

Definition faults_before (struck : nat -> list N) (t : nat) : nat := length (flat_map struck (seq 0 t)).

Lemma faults_next struck t : faults_before struck (S t) = faults_before struck t + length (struck t).
Proof. unfold faults_before. rewrite seq_S, flat_map_app, app_length. cbn. now rewrite app_nil_r. Qed.

Lemma faults_rise struck a b : a <= b -> faults_before struck a <= faults_before struck b.
Proof. induction 1; rewrite ?faults_next; lia. Qed.

(** * Limits *)

Definition respects (k : N) (struck : nat -> list N) (y : stream) (x : limit) : Prop :=
  match x with
  | AtMost most => forall t, faults_before struck t <= N.to_nat most
  | Ticking tick => forall t later, t < later -> struck t <> [] -> struck later <> [] ->
      N.to_nat k <= times (fun i => y i tick) t (later - t)
  end.

Notation limited k s := (Forall (respects k (fun t => hits (s t)) (fun t => inputs (s t)))).

Definition safe_within (at_once : N) (limits : list limit) (p : problem) : Prop :=
  let f := problem_faults p in
  forall s : storm, legal_storm f at_once (problem_targets p) s -> limited (spacing f) s limits ->
  forall t, signal_in (fault_model f) (netlist p) s t (bad (netlist p)) = Zero.

Definition safe_singly (limits : list limit) (p : problem) : Prop :=
  let f := problem_faults p in
  forall s, legal f (problem_targets p) s ->
  Forall (respects (spacing f) (struck_in s) (fun t => inputs (s t))) limits ->
  forall t, signal_at (fault_model f) (netlist p) s t (bad (netlist p)) = Zero.

(* Fewer faults keep to a limit. *)
Lemma respects_fewer k struck fewer y x :
  (forall t, length (fewer t) <= length (struck t)) -> respects k struck y x -> respects k fewer y x.
Proof.
  intros Hfewer Hx. destruct x as [most|tick].
  - intros t. rewrite <- (Hx t). induction t as [|t IH]; [easy|]. rewrite !faults_next. specialize (Hfewer t). lia.
  - assert (Hsome : forall t, fewer t <> [] -> struck t <> []).
    { intros t. specialize (Hfewer t). destruct (fewer t), (struck t); cbn in Hfewer; easy. }
    intros t later Hlater Hfirst Hsecond. auto.
Qed.

Theorem one_at_once limits p : safe_within 1 limits p <-> safe_singly limits p.
Proof.
  split; intros Hsafe s Hlegal Hlimits t.
  - rewrite <- (same_signals (fun t => single (s t))) by easy.
    apply Hsafe; [now apply (same_legality _ s)|exact Hlimits].
  - set (r t := Event (inputs (s t)) (hd_error (hits (s t))) (choices (s t))).
    assert (Hsame : forall t, hits (s t) = struck_in r t).
    { intros u. pose proof (proj1 Hlegal u) as Hone. unfold struck_in. cbn [r fault].
      destruct (hits (s u)) as [|n [|]]; [reflexivity..|cbn in Hone; lia]. }
    rewrite (same_signals s r) by auto. apply Hsafe; [apply (same_legality s); auto|].
    revert Hlimits. apply Forall_impl. intros x. apply respects_fewer. intros u. now rewrite Hsame.
Qed.

Lemma safe_within_any limits p : safe p -> safe_within 1 limits p.
Proof. intros Hsafe. apply one_at_once. intros s Hlegal _. now apply Hsafe. Qed.

Lemma safe_within_none p : safe_within 1 [] p -> safe p.
Proof. intros Hsafe%one_at_once s Hlegal. now apply Hsafe. Qed.

Lemma exhausted_most k struck y limits used t : Forall (respects k struck y) limits -> exhausted limits used = true ->
  faults_before struck t <= N.to_nat used.
Proof.
  intros Hlimits ([most|] & Hin & Hmost)%existsb_exists; [|discriminate]. apply N.leb_le in Hmost.
  pose proof (proj1 (Forall_forall _ _) Hlimits _ Hin t). lia.
Qed.

Lemma exhausted_sound k struck y limits used t later : Forall (respects k struck y) limits ->
  exhausted limits used = true -> N.to_nat used <= faults_before struck t -> t <= later -> struck later = [].
Proof.
  intros Hlimits Hmost%(exhausted_most _ _ _ _ _ (S later) Hlimits) Hused Hlater%(faults_rise struck).
  rewrite faults_next in Hmost. apply length_zero_iff_nil. lia.
Qed.

Lemma is_tick_in limits n : is_tick limits n = true -> In (Ticking n) limits.
Proof. intros ([|tick] & Hin & Hsame)%existsb_exists; [discriminate|]. now apply N.eqb_eq in Hsame as ->. Qed.

(** * Counters *)

Section Counter.
Variables (k : N) (struck : nat -> list N) (y : stream).
Notation number t := (N.of_nat (length (struck t))).
Notation ticks tick := (times (fun i => y i tick)).

Fixpoint count_at (x : limit) (t : nat) : N :=
  match t with O => first_count x | S t => next_count k (number t) (y t) x (count_at x t) end.

Lemma someP t : reflect (struck t <> []) (0 <? number t)%N.
Proof. destruct (struck t); now constructor. Qed.

Lemma faults_left most t : N.to_nat (count_at (AtMost most) t) = N.to_nat most - faults_before struck t.
Proof. induction t as [|t IH]; [cbn; lia|]. rewrite faults_next. cbn [count_at next_count]. lia. Qed.

Lemma ticks_left tick t n : struck t <> [] ->
  N.to_nat k <= N.to_nat (count_at (Ticking tick) (t + S n)) + ticks tick t (S n).
Proof.
  intros Hfault. induction n as [|n IH]; rewrite Nat.add_succ_r, times_last; cbn [count_at next_count].
  - rewrite Nat.add_0_r. destruct (someP t); [|easy]. destruct (y t tick); cbn [Nat.b2n]; lia.
  - destruct (someP (t + S n)), (y (t + S n) tick); cbn [Nat.b2n]; lia.
Qed.

(* A count above 0 goes back to some fault. *)
Lemma ticks_owed tick t : count_at (Ticking tick) t = 0%N \/
  exists u, u < t /\ struck u <> [] /\ N.to_nat (count_at (Ticking tick) t) + ticks tick u (t - u) <= N.to_nat k.
Proof.
  induction t as [|t IH]; [now left|]. cbn [count_at next_count]. set (next := if y t tick then _ else _).
  destruct (N.eq_dec next 0); [now left|right]. subst next. destruct (someP t).
  - exists t. replace (S t - t) with 1 by lia. rewrite times_first. destruct (y t tick); cbn; repeat split; auto; lia.
  - destruct IH as [Hzero|(u & Hu & Hstruck & Hcount)]; [destruct (y t tick); lia|]. exists u.
    replace (S t - u) with (S (t - u)) by lia. rewrite times_last. replace (u + (t - u)) with t by lia.
    destruct (y t tick); cbn [Nat.b2n]; repeat split; auto; lia.
Qed.

Theorem respects_permitted x :
  respects k struck y x <-> forall t, struck t <> [] -> permits (number t) x (count_at x t) = true.
Proof.
  destruct x as [most|tick]; cbn [respects permits]; split.
  - intros Hfew t Hfault. specialize (Hfew (S t)). rewrite faults_next in Hfew. pose proof (faults_left most t).
    apply N.ltb_lt. destruct (struck t); [easy|]. cbn [length] in *. lia.
  - intros Hpermitted t. induction t as [|t IH]; [cbn; lia|]. rewrite faults_next. specialize (Hpermitted t).
    rewrite N.ltb_lt in Hpermitted. pose proof (faults_left most t).
    destruct (struck t); [cbn [length]|specialize (Hpermitted ltac:(easy))]; lia.
  - intros Hapart t Hfault. apply negb_true_iff, N.ltb_ge.
    destruct (ticks_owed tick t) as [|(u & Hu & Hstruck & Hcount)]; [|specialize (Hapart u t Hu Hstruck Hfault)]; lia.
  - intros Hpermitted t later Hlater Hfirst Hsecond%Hpermitted%negb_true_iff%N.ltb_ge.
    pose proof (ticks_left tick t (later - S t) Hfirst) as Hleft.
    replace (S (later - S t)) with (later - t) in Hleft by lia. replace (t + (later - t)) with later in Hleft; lia.
Qed.

End Counter.
