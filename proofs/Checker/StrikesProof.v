(* A checked strike shows where a fault at any site of its group leads: back to the twin, or into a taint. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.FreeRuns Checker.FreeRunsProof Checker.Limits
  Checker.Taints Checker.Branches Checker.BranchesProof Checker.Strikes.
Import ListNotations.

Lemma check_cycles_sound {A} check wanted stop (fuel : list A) : forall from u,
  check_cycles check fuel from stop = Ok u -> (from <= wanted < stop)%N -> check wanted = Ok tt.
Proof.
  induction fuel as [|spare fuel IH]; intros from u H Hrange; cbn [check_cycles] in H;
    (destruct (N.leb_spec stop from); [lia|]); passed H as [] Hhere; [discriminate|].
  destruct (N.eq_dec from wanted) as [<-|]; [exact Hhere|apply (IH _ _ H); lia].
Qed.

Lemma check_cover_sound p k strikes base time site u : check_cover p k strikes base time = Ok u -> In site (sites p) ->
  exists x, In x strikes /\ strike_cycle x = time /\ strike_taint x = base /\
    In site (lookup_or [] (scope_groups k) (strike_group x)).
Proof.
  intros H Hsite%(check_all_ok _ _ _ H). required Hsite as Hmarked. apply get_mark in Hmarked.
  rewrite tail_flat_map_eq in Hmarked. apply in_flat_map in Hmarked as (x & Hx & Hin). exists x.
  destruct (N.eqb_spec (strike_cycle x) time); [|easy]. destruct (strike_taint x) as [a|], base as [b|]; try easy.
  cbn in Hin. destruct (N.eqb_spec a b) as [<-|]; easy.
Qed.

Section Fault.
Variables (f : faults) (k : scope).
Context {c p} (Hp : compiled (fault_model f) c p) (s : scenario).
Notation leads := (@leads (fault_model f) c p s).

(* What becomes of a fault in cycle [t], the twin's cycle [time], with which at least [spent] have come. *)
Definition recovers (t : nat) (time spent : N) : Prop :=
  exists length, let in_time more := exhausted (scope_limits k) spent = true \/ (length + more <= spacing f)%N in
    in_time 0%N /\
    (leads t length None \/
     exists number x, find_taint k number = Ok x /\ leads t length (whole x) /\
     starts_period k (time + length) = true /\
       (used (taint_of x) <= spent)%N /\ forall r, In r (ranks (taint_of x)) -> in_time (rank_level r)).

Theorem check_strike_sound v g frames first x site wrong before u : check_strike f p k g frames x = Ok u ->
  models v g -> @frames_from (fault_model f) c p (twin_of s) v first frames ->
  let t := first + N.to_nat (strike_cycle x) in
  fault (s t) = Some (num site) -> In site (lookup_or [] (scope_groups k) (strike_group x)) ->
  found_by k (strike_taint x) = Ok (wrong, before) -> @within_region (fault_model f) c p s wrong t ->
  recovers t (strike_cycle x) (N.succ before).
Proof.
  unfold check_strike, lookup_or. intros H Hg Hframes Hfault Hsite Hfound Hstart.
  destruct (lookup _ _) as [group|]; [|discriminate]. rewrite Hfound, drop_eq in H.
  destruct (run_leads Hp s _ _ _ _ _ _ _ _ _ H Hg (frames_skip _ _ _ _ _ Hframes)) as (target & r & Hclosed & Hleads);
    [|exact Hstart|].
  { intros n. rewrite Hfault. intros [= <-%num_inj]. now apply get_mark. }
  unfold close_strike in Hclosed. required Hclosed as Hsoon. exists (elapsed r). split.
  { now rewrite N.add_0_r, <- N.leb_le, <- orb_true_iff. }
  destruct target as [number|]; [right|left; now apply Hleads]. passed Hclosed as y Hy.
  required Hclosed as Hphase. required Hclosed as Hused. required Hclosed as Hfades. exists number, y.
  rewrite orb_true_iff, forallb_forall in Hfades. apply N.leb_le in Hused. repeat (split; [now auto|]).
  intros z Hz. rewrite <- N.leb_le. destruct Hfades; auto.
Qed.

End Fault.
