(* What limits mean, and that their counters permit a fault exactly if the limits do. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Schedule Checker.Limits.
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

Lemma times_never first n : times (fun _ => false) first n = 0.
Proof. induction n; [easy|]. rewrite times_last. cbn. lia. Qed.

Lemma times_impl (a b : nat -> bool) first other n :
  (forall i, i < n -> a (first + i) = true -> b (other + i) = true) -> times a first n <= times b other n.
Proof.
  induction n as [|n IH]; intros Himpl; [easy|]. rewrite !times_last. specialize (IH ltac:(auto)).
  specialize (Himpl n ltac:(lia)). destruct (a _); [rewrite Himpl by reflexivity|]; cbn; lia.
Qed.

Lemma times_rise happens a b : a <= b -> times happens 0 a <= times happens 0 b.
Proof. intros Hle. replace b with (a + (b - a)) by lia. rewrite times_add. lia. Qed.

(** * Limits *)

Definition faulty (s : scenario) (t : nat) : bool := has_fault (s t).
Definition ticking (s : scenario) (tick : N) (t : nat) : bool := inputs (s t) tick.

Definition respects (k : N) (s : scenario) (x : limit) : Prop :=
  match x with
  | AtMost most => forall t, times (faulty s) 0 t <= N.to_nat most
  | Ticking tick => forall t later, t < later -> faulty s t = true -> faulty s later = true ->
      N.to_nat k <= times (ticking s tick) t (later - t)
  end.

Definition safe_within (limits : list limit) (p : problem) : Prop :=
  forall s, legal (problem_faults p) (problem_targets p) s -> Forall (respects (spacing (problem_faults p)) s) limits ->
  forall t, signal_at (fault_model (problem_faults p)) (netlist p) s t (bad (netlist p)) = Zero.

Lemma safe_within_any limits p : safe p -> safe_within limits p.
Proof. intros Hsafe s Hlegal _. now apply Hsafe. Qed.

Lemma safe_within_none p : safe_within [] p -> safe p.
Proof. intros Hsafe s Hlegal. now apply Hsafe. Qed.

(* Fewer faults and more ticks keep to a limit. *)
Lemma respects_milder k s mild x : (forall t, faulty mild t = true -> faulty s t = true) ->
  (forall tick t, ticking s tick t = true -> ticking mild tick t = true) -> respects k s x -> respects k mild x.
Proof.
  intros Hfewer Hmore Hx. destruct x as [most|tick].
  - intros t. rewrite <- (Hx t). apply times_impl. auto.
  - intros t later Hlater Hfirst Hsecond. rewrite (Hx t later) by auto. apply times_impl. auto.
Qed.

Lemma exhausted_sound k limits s used t later : Forall (respects k s) limits -> exhausted limits used = true ->
  N.to_nat used <= times (faulty s) 0 t -> t <= later -> fault (s later) = None.
Proof.
  intros Hlimits ([most|] & Hin & Hmost)%existsb_exists Hused Hlater%(times_rise (faulty s)); [|discriminate].
  apply N.leb_le in Hmost. pose proof (proj1 (Forall_forall _ _) Hlimits _ Hin (S later)) as Hfew.
  rewrite times_last in Hfew. unfold faulty at 2, has_fault in Hfew. cbn [plus] in Hfew.
  destruct (fault (s later)); [cbn in Hfew; lia|reflexivity].
Qed.

Lemma is_tick_in limits n : is_tick limits n = true -> In (Ticking n) limits.
Proof. intros ([|tick] & Hin & Hsame)%existsb_exists; [discriminate|]. now apply N.eqb_eq in Hsame as ->. Qed.

(** * Counters *)

Section Counter.
Variables (k : N) (s : scenario).

Fixpoint count_at (x : limit) (t : nat) : N :=
  match t with O => first_count x | S t => next_count k (faulty s t) (inputs (s t)) x (count_at x t) end.

Lemma faults_left most t : N.to_nat (count_at (AtMost most) t) = N.to_nat most - times (faulty s) 0 t.
Proof.
  induction t as [|t IH]; [cbn; lia|]. rewrite times_last. cbn [count_at next_count plus].
  destruct (faulty s t); cbn [Nat.b2n]; lia.
Qed.

Lemma ticks_left tick t n : faulty s t = true ->
  N.to_nat k <= N.to_nat (count_at (Ticking tick) (t + S n)) + times (ticking s tick) t (S n).
Proof.
  intros Hfault. induction n as [|n IH]; rewrite Nat.add_succ_r, times_last; cbn [count_at next_count];
    unfold ticking at 2.
  - rewrite Nat.add_0_r, Hfault. destruct (inputs _ tick); cbn [Nat.b2n]; lia.
  - destruct (faulty s (t + S n)), (inputs _ tick); cbn [Nat.b2n]; lia.
Qed.

(* A count above 0 goes back to some fault. *)
Lemma ticks_owed tick t : count_at (Ticking tick) t = 0%N \/
  exists u, u < t /\ faulty s u = true /\
    N.to_nat (count_at (Ticking tick) t) + times (ticking s tick) u (t - u) <= N.to_nat k.
Proof.
  induction t as [|t IH]; [now left|]. cbn [count_at next_count]. set (next := if inputs _ _ then _ else _).
  destruct (N.eq_dec next 0); [now left|right]. subst next. destruct (faulty s t) eqn:Hfault.
  - exists t. replace (S t - t) with 1 by lia. rewrite times_first. unfold ticking at 1.
    destruct (inputs _ tick); cbn; repeat split; auto; lia.
  - destruct IH as [Hzero|(u & Hu & Hstruck & Hcount)]; [destruct (inputs _ tick); lia|]. exists u.
    replace (S t - u) with (S (t - u)) by lia. rewrite times_last. replace (u + (t - u)) with t by lia.
    unfold ticking at 2. destruct (inputs _ tick); cbn [Nat.b2n]; repeat split; auto; lia.
Qed.

Theorem respects_permitted x : respects k s x <-> forall t, faulty s t = true -> permits x (count_at x t) = true.
Proof.
  destruct x as [most|tick]; cbn [respects permits]; split.
  - intros Hfew t Hfault. specialize (Hfew (S t)). rewrite times_last in Hfew. cbn [plus] in Hfew.
    rewrite Hfault in Hfew. pose proof (faults_left most t). cbn [Nat.b2n] in Hfew. apply N.ltb_lt. lia.
  - intros Hpermitted t. induction t as [|t IH]; [cbn; lia|]. rewrite times_last. cbn [plus].
    destruct (faulty s t) eqn:Hfault; [apply Hpermitted, N.ltb_lt in Hfault|]; pose proof (faults_left most t);
      cbn [Nat.b2n]; lia.
  - intros Hapart t Hfault. apply negb_true_iff, N.ltb_ge.
    destruct (ticks_owed tick t) as [|(u & Hu & Hstruck & Hcount)]; [|specialize (Hapart u t Hu Hstruck Hfault)]; lia.
  - intros Hpermitted t later Hlater Hfirst Hsecond%Hpermitted%negb_true_iff%N.ltb_ge.
    pose proof (ticks_left tick t (later - S t) Hfirst) as Hleft.
    replace (S (later - S t)) with (later - t) in Hleft by lia. replace (t + (later - t)) with later in Hleft; lia.
Qed.

End Counter.
