(* The monitor's [bad] is 0 when the quorum of each output agrees with its expected value. The converse holds of runs in
   which the monitor's own cells latch 1 on a glitch. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Monitor Checker.MonitorLayout Checker.Waves.
Import ListNotations.
Local Open Scope N_scope.

Section Comparison.
(* The comparison's nodes lie from [late] on. *)
Variables (scheme : scheme) (wave : nat -> N -> signal) (late : N) (run : scenario) (port : N -> N).
Notation obeys := (obeys wave run).

Definition strict : Prop := forall t n, late <= n -> choices (run t) n = true.

(* Node [n] is 0 if the condition holds, and in a strict run only then. *)
Definition reports (t : nat) (n : N) (condition : Prop) : Prop :=
  (condition -> wave t n = Zero) /\ (strict -> wave t n = Zero -> condition).

Definition agrees (expected : N) (p : ports) (t : nat) : Prop :=
  let same a := wave t (port a) = wave t expected /\ wave t expected <> Glitch in
  match p with OnePort a => same a | ThreePorts a b c => two_of (same a) (same b) (same c) end.

Definition earlier (condition : nat -> Prop) (t : nat) : Prop := match t with O => True | S t => condition t end.

Definition quorum (condition : nat -> Prop) (t : nat) : Prop :=
  match scheme with
  | Ttr => two_of (condition t) (earlier condition t) (earlier (earlier condition) t)
  | _ => condition t
  end.

Lemma xor_zero base a b t : laid obeys base (xor_gates base a b) ->
  wave t (base + 3) = Zero <-> wave t a = wave t b /\ wave t b <> Glitch.
Proof.
  intros Hblock. pose proof (Hblock 0 _ eq_refl) as Hor. rewrite N.add_0_r in Hor.
  rewrite (Hblock 3 _ eq_refl), (Hblock 2 _ eq_refl), (Hblock 1 _ eq_refl), Hor.
  destruct (wave t a), (wave t b); cbn; intuition congruence.
Qed.

Lemma maj_zero base a b c t : laid obeys base (maj_gates base a b c) ->
  wave t (base + 4) = Zero <-> two_of (wave t a = Zero) (wave t b = Zero) (wave t c = Zero).
Proof.
  intros Hblock. pose proof (Hblock 0 _ eq_refl) as Hand. rewrite N.add_0_r in Hand.
  rewrite (Hblock 4 _ eq_refl), (Hblock 3 _ eq_refl), (Hblock 2 _ eq_refl), (Hblock 1 _ eq_refl), Hand. unfold two_of.
  destruct (wave t a), (wave t b), (wave t c); cbn; intuition discriminate.
Qed.

Lemma wrong_zero base expected p t : laid obeys base (wrong_gates port base expected p) ->
  wave t (base + count (wrong_gates port base expected p) - 1) = Zero <-> agrees expected p t.
Proof.
  intros Hblock. destruct p as [a|a b c]; cbn [agrees].
  - change (count _) with 4. replace (base + 4 - 1) with (base + 3) by lia. now apply xor_zero.
  - change (count _) with 17. replace (base + 17 - 1) with (base + 12 + 4) by lia.
    apply laid_app in Hblock as [Ha [Hb [Hc Hmaj]%laid_app]%laid_app]. change (count _) with 4 in *.
    rewrite <- !N.add_assoc in Hc. rewrite <- !N.add_assoc in Hmaj.
    rewrite (maj_zero (base + 12) _ _ _ t Hmaj). unfold two_of.
    rewrite <- (xor_zero _ _ _ t Ha), <- (xor_zero _ _ _ t Hb), <- (xor_zero (base + 8) _ _ t Hc).
    now rewrite <- !N.add_assoc.
Qed.

Lemma delay_reports n next condition : obeys n (Cell false next) -> late <= n ->
  (forall t, reports t next (condition t)) -> forall t, reports t n (earlier condition t).
Proof.
  intros Hcell Hlate Hnext t. unfold reports. rewrite Hcell. destruct t as [|t]; [easy|].
  destruct (Hnext t) as [Hif Honly]. split.
  - now intros ->%Hif.
  - intros Hstrict. rewrite Hstrict by assumption. intros Hzero. apply (Honly Hstrict). now destruct (wave t next).
Qed.

Lemma quorum_reports wrong condition t :
  laid obeys (wrong + 1) (quorum_gates scheme wrong) -> late <= wrong ->
  (forall t, reports t wrong (condition t)) ->
  reports t (wrong + count (quorum_gates scheme wrong)) (quorum condition t).
Proof.
  unfold quorum. intros Hblock Hlate Hwrong. destruct scheme; try (rewrite N.add_0_r; apply Hwrong).
  apply laid_app in Hblock as [Hcells Hmaj]. rewrite <- N.add_assoc in Hmaj.
  pose proof (Hcells 0 _ eq_refl) as Hfirst. pose proof (Hcells 1 _ eq_refl) as Hsecond.
  rewrite <- N.add_assoc in Hfirst, Hsecond.
  pose proof (delay_reports (wrong + 1) _ _ Hfirst ltac:(lia) Hwrong) as Hone_ago.
  pose proof (delay_reports (wrong + 2) _ _ Hsecond ltac:(lia) Hone_ago t) as Htwo_ago.
  change (count _) with (3 + 4). specialize (Hwrong t). specialize (Hone_ago t). unfold reports in *.
  rewrite N.add_assoc, (maj_zero (wrong + 3) _ _ _ t Hmaj). unfold two_of. clear - Hwrong Hone_ago Htwo_ago. tauto.
Qed.

Lemma output_reports base any expected p t condition : let gates := output_gates scheme port base any expected p in
  laid obeys base gates -> late <= base -> reports t any condition ->
  reports t (base + count gates - 1) (condition /\ quorum (agrees expected p) t).
Proof.
  unfold output_gates. set (sample := wrong_gates _ _ _ _). set (wrong := base + count sample - 1).
  assert (Hsome : 0 < count sample) by now destruct p.
  intros [Hsample [Hquorum Hor]%laid_app]%laid_app Hlate Hany.
  replace (base + count sample) with (wrong + 1) in * by lia.
  apply (quorum_reports _ (agrees expected p) t) in Hquorum; [|lia|].
  - rewrite !count_app. change (count [_]) with 1.
    replace (base + _ - 1) with (wrong + 1 + count (quorum_gates scheme wrong) + 0) by lia.
    unfold reports in *. rewrite (Hor 0 _ eq_refl). clear - Hany Hquorum.
    destruct (wave t any), (wave t (wrong + _)); cbn; intuition discriminate.
  - intros u. pose proof (wrong_zero _ _ _ u Hsample) as Hzero. split; [apply Hzero|intros _; apply Hzero].
Qed.

Definition excused (t : nat) : Prop := timed scheme = true /\ wave t (due scheme) = Zero.

Theorem comparison_reports wanted : forall base any done, exists gates,
  fst (comparison scheme port wanted base any done) = rev done ++ gates /\
  forall t condition, laid obeys base gates -> late <= base -> reports t any condition ->
    reports t (snd (comparison scheme port wanted base any done))
      (excused t \/ condition /\ Forall (fun x => quorum (agrees (fst x) (snd x)) t) wanted).
Proof.
  induction wanted as [|[expected p] wanted IH]; intros base any done; cbn [comparison].
  - unfold excused. destruct (timed scheme); cbn [fst snd]; rewrite rev'_eq.
    + exists [And any (due scheme)]. split; [reflexivity|]. intros t condition Hblock _ Hany.
      pose proof (Hblock 0 _ eq_refl) as Hand. rewrite N.add_0_r in Hand. unfold reports in *. rewrite Hand.
      clear - Hany. destruct (wave t any), (wave t (due scheme)); cbn; intuition (discriminate || auto).
    + exists []. split; [now rewrite app_nil_r|]. unfold reports. intuition (discriminate || auto).
  - set (block := output_gates _ _ _ _ _ _).
    destruct (IH (base + count block) (base + count block - 1) (rev_append block done)) as (gates & -> & Hrest).
    exists (block ++ gates). split; [now rewrite rev_append_rev, rev_app_distr, rev_involutive, app_assoc|].
    intros t condition [Hblock Hgates]%laid_app Hlate Hany.
    specialize (Hrest t _ Hgates ltac:(lia) (output_reports _ _ _ _ _ _ Hblock Hlate Hany)).
    unfold reports in *. rewrite Forall_cons_iff. cbn [fst snd]. clear - Hrest. tauto.
Qed.

End Comparison.
