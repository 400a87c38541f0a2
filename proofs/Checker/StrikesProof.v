(* A checked strike shows where a fault at any site of its group leads: back to the twin, or into a taint. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.SymbolicProof
  Checker.FreeRuns Checker.FreeRunsProof Checker.Limits
  Checker.Taints Checker.Branches Checker.BranchesProof Checker.Strikes Checker.Bursts Checker.Sinks Checker.SinksProof
  Checker.LimitsProof.
Import ListNotations.

Lemma check_cycles_sound {A} check wanted stop (fuel : list A) : forall from u,
  check_cycles check fuel from stop = Ok u -> (from <= wanted < stop)%N -> check wanted = Ok tt.
Proof.
  induction fuel as [|spare fuel IH]; intros from u H Hrange; cbn [check_cycles] in H;
    (destruct (N.leb_spec stop from); [lia|]); passed H as [] Hhere; [discriminate|].
  destruct (N.eq_dec from wanted) as [<-|]; [exact Hhere|apply (IH _ _ H); lia].
Qed.

(** * Every burst has its strike *)

Section Cover.
Variables (p : program) (k : scope) (before : N).

(* So many faults may come at once. *)
Definition possible (number : nat) : Prop :=
  number <= N.to_nat (scope_at_once k) /\
  forall used, N.to_nat used < N.to_nat before + number -> exhausted (scope_limits k) used = false.

Lemma names_in group x : names group x = true -> In group (groups_of x).
Proof. now intros (g & Hin & ->%N.eqb_eq)%existsb_exists. Qed.

Lemma check_sets_sound (wanted : N -> bool) number groups : possible number -> forall chosen size strikes u,
  check_sets k before groups chosen size strikes = Ok u -> filter wanted groups <> [] ->
  N.to_nat size + length (filter wanted groups) <= number ->
  exists x, In x strikes /\ length (groups_of x) <= number /\ incl (filter wanted groups) (groups_of x).
Proof.
  intros [Hat_once Hleft]. induction groups as [|group rest IH]; intros chosen size strikes u H Hsome Hfew; [easy|].
  assert (Hroom : N.to_nat size < number) by (destruct (filter wanted (_ :: _)); [easy|cbn in Hfew; lia]).
  cbn [check_sets filter] in *. rewrite (proj2 (N.leb_gt _ _)), Hleft, tail_filter_eq in H by lia. cbn [orb] in H.
  required H as Hown. passed H as [] Hlarger. destruct (wanted group); [|eauto]. cbn [length] in Hfew.
  enough (exists x, In x (filter (names group) strikes) /\ length (groups_of x) <= number /\
            incl (filter wanted rest) (groups_of x)) as (x & [Hx Hnames%names_in]%filter_In & Hsmall & Hall)
    by eauto using incl_cons.
  destruct (filter wanted rest); [|apply (IH _ _ _ _ Hlarger); [easy|lia]].
  apply existsb_exists in Hown as (x & Hx & Hsmall%N.leb_le). rewrite count_eq in Hsmall. exists x.
  repeat split; [exact Hx|lia|easy].
Qed.

Lemma same_base_eq a b : same_base a b = true -> a = b.
Proof. destruct a, b; try easy. now intros ->%N.eqb_eq. Qed.

Theorem check_cover_sound strikes base time (struck : list int) u : check_cover p k strikes base before time = Ok u ->
  struck <> [] -> incl struck (sites p) -> possible (length struck) ->
  exists x, In x strikes /\ strike_cycle x = time /\ strike_taint x = base /\
    length (groups_of x) <= length struck /\ incl struck (flat_map (members k) (groups_of x)).
Proof.
  unfold check_cover. autorewrite with lists. set (here := filter _ strikes). set (alone := flat_map _ here).
  intros H Hsome Hsites Hpossible. passed H as [] Hcover.
  enough (exists x, In x here /\ length (groups_of x) <= length struck /\
            incl struck (flat_map (members k) (groups_of x)))
    as (x & [Hx [?%N.eqb_eq ?%same_base_eq]%andb_prop]%filter_In & Hrest) by eauto.
  assert (exists groups, length groups = length struck /\ incl groups alone /\
            incl struck (flat_map (members k) groups))
    as (groups & Hlength & Halone & Hcovered).
  { clear - Hcover Hsites. induction struck as [|site rest IH]; [now exists []|].
    apply incl_cons_inv in Hsites as [Hsite%(check_all_ok _ _ _ Hcover) (groups & Hlength & Halone & Hrest)%IH].
    required Hsite as Hmarked. apply get_mark, in_flat_map in Hmarked as (group & Hgroup & Hmember).
    exists (group :: groups). cbn [length flat_map]. auto 6 using incl_cons, incl_appr with datatypes. }
  destruct groups as [|group others]; [now destruct struck|]. destruct (N.leb_spec (scope_at_once k) 1).
  - destruct others; [|destruct Hpossible; cbn in Hlength; lia].
    pose proof (Halone group (or_introl eq_refl)) as (x & Hx & Hgroup)%in_flat_map. exists x. unfold groups_of.
    destruct (strike_others x); [|easy]. destruct Hgroup as [->|[]]. now rewrite <- Hlength.
  - set (wanted g := Masking2.listed g (group :: others)). set (chosen := filter wanted (nodup N.eq_dec alone)).
    assert (Hchosen : forall g, In g chosen <-> In g (group :: others)).
    { intros g. unfold chosen, wanted. rewrite filter_In, nodup_In, <- (reflect_iff _ _ (SweepProof.listedP _ _)).
      intuition. }
    destruct (check_sets_sound wanted _ _ Hpossible _ _ _ _ H) as (x & Hx & Hsmall & Hall); fold chosen.
    + intros Hnone. rewrite Hnone in Hchosen. apply (Hchosen group). now left.
    + rewrite <- Hlength. apply NoDup_incl_length; [apply NoDup_filter, NoDup_nodup|]. intros g. apply Hchosen.
    + exists x. repeat split; try assumption. intros site (g & Hg%Hchosen%Hall & Hsite)%Hcovered%in_flat_map.
      apply in_flat_map. eauto.
Qed.

End Cover.

(** * Where a strike leads *)

Section Fault.
Variables (f : faults) (k : scope).
Context {c p} (Hp : compiled (fault_model f) c p) (s : storm) (loss : nat).
Notation leads := (@leads (fault_model f) c p s loss).

Definition sinks_absorb : Prop :=
  forall number pinned, lookup (scope_sinks k) number = Some pinned -> @absorbs (fault_model f) c p pinned s.

Lemma sink_absorbs place found : sinks_absorb -> sink_at k place = Ok found ->
  forall pinned, found = Some pinned -> @absorbs (fault_model f) c p pinned s.
Proof.
  intros Hsinks H pinned ->. destruct place as [| |number]; try discriminate. cbn [sink_at] in H.
  apply (Hsinks number). destruct (lookup _ number); congruence.
Qed.

(* What becomes of a fault in cycle [t], the twin's cycle [time], with which at least [spent] have come. *)
Definition recovers (t : nat) (time spent : N) : Prop :=
  exists length, let in_time more := exhausted (scope_limits k) spent = true \/ (length + more <= spacing f)%N in
    in_time 0%N /\
    (leads t length None \/
     exists number x, find_taint k number = Ok x /\ leads t length (whole x) /\
       starts_period k (time + (length + lag (taint_of x))) = true /\
       (used (taint_of x) <= spent)%N /\ forall r, In r (ranks (taint_of x)) -> in_time (rank_level r)).

Theorem check_strike_sound v g frames first x struck wrong before u : check_strike f p k g frames x = Ok u ->
  sinks_absorb -> models v g -> @frames_from (fault_model f) c p (twin_of s) v first frames ->
  let t := first + N.to_nat (strike_cycle x) in
  hits (s t) = map num struck -> incl struck (flat_map (members k) (groups_of x)) ->
  found_by k (strike_taint x) = Ok (wrong, before) -> @within_region (fault_model f) c p s wrong t ->
  recovers t (strike_cycle x) (before + count (groups_of x)).
Proof.
  unfold check_strike. intros H Hsinks Hg Hframes Hhits Hcovered Hfound Hstart. required H as Hnamed.
  rewrite Hfound, drop_eq, tail_flat_map_eq in H.
  destruct (run_leads Hp s loss _ _ _ _ _ _ _ _ _ H Hg (frames_skip _ _ _ _ _ Hframes))
    as (target & r & Hclosed & Hleads); [|exact Hstart|].
  { intros n. rewrite Hhits. intros (site & ->%num_inj & Hsite)%in_map_iff. now apply in_targets, Hcovered. }
  unfold close_strike in Hclosed. required Hclosed as Hsoon. exists (elapsed r). split.
  { now rewrite N.add_0_r, <- N.leb_le, <- orb_true_iff. }
  destruct target as [|number|number].
  1, 3: left; passed Hclosed as found Hfound_sink; exact (Hleads _ _ Hclosed (sink_absorbs _ _ Hsinks Hfound_sink)).
  right. specialize (Hleads None). passed Hclosed as y Hy.
  required Hclosed as Hphase. required Hclosed as Hused. required Hclosed as Hfades. exists number, y.
  rewrite orb_true_iff, forallb_forall in Hfades. apply N.leb_le in Hused. apply Hleads in Hclosed; [|easy].
  repeat (split; [now auto|]).
  intros z Hz. rewrite <- N.leb_le. destruct Hfades; auto.
Qed.

End Fault.
