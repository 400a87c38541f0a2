(* How the regions of a taint lie to one another. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Evidence Checker.Program Checker.Limits
  Checker.LimitsProof Checker.Taints.
Import ListNotations.
Local Open Scope N_scope.

Lemma fate_listed p x n :
  match get (fates (tabulate p x)) n with
  | Untainted => True
  | Lasting => lasting x <> []
  | Fading tick level => exists r, In r (ranks x) /\ rank_tick r = tick /\ rank_level r = level
  end.
Proof.
  assert (Hlisted : get (fates (tabulate p x)) n = Untainted \/ In (n, get (fates (tabulate p x)) n) (listed_fates x)).
  { cbn [tabulate fates]. induction (listed_fates x) as [|[key y] l IH] using rev_ind; [left; apply get_new|].
    rewrite fold_left_app, in_app_iff. cbn [fold_left In]. rewrite get_put. destruct (sameP key n) as [->|]; tauto. }
  destruct Hlisted as [->|Hin]; [exact I|]. unfold listed_fates in Hin. autorewrite with lists in Hin.
  apply in_app_or in Hin as [(cell & Hfate & Hin)%in_map_iff|(r & Hr & Hin)%in_flat_map].
  - apply (f_equal snd) in Hfate. cbn [snd] in Hfate. rewrite <- Hfate. now destruct (lasting x).
  - rewrite tail_map_eq in Hin. apply in_map_iff in Hin as (cell & Hfate%(f_equal snd) & _). cbn [snd] in Hfate.
    rewrite <- Hfate. eauto.
Qed.

Lemma faded_none x tick n : inside (faded x tick 0) n = inside (whole x) n.
Proof. cbn [inside faded whole]. destruct (get _ n); now rewrite ?andb_false_r. Qed.

Section Checked.
Context {limits period x} (Hx : check_taint limits period x = Ok tt).

Lemma rank_checked r : In r (ranks x) ->
  In (Ticking (rank_tick r)) limits /\
  (rank_level r = 1 \/ 1 < rank_level r /\ has_rank x (rank_tick r) (N.pred (rank_level r)) = true).
Proof.
  pose proof (within_ok _ _ _ Hx) as H. required H as Hperiod. intros Hr%(check_all_ok _ _ _ H).
  unfold check_rank in Hr. required Hr as Htick. required Hr as Hlevel. split; [now apply is_tick_in|].
  now rewrite orb_true_iff, andb_true_iff, N.eqb_eq, N.ltb_lt in Hlevel.
Qed.

(* The ranks of a tick have no gaps. *)
Lemma lower_rank r level : In r (ranks x) -> 1 <= level <= rank_level r ->
  exists lower, In lower (ranks x) /\ rank_tick lower = rank_tick r /\ rank_level lower = level.
Proof.
  remember (rank_level r) as top eqn:Htop. revert r Htop. induction top as [|top IH] using N.peano_ind; [lia|].
  intros r Htop Hr Hlevel. destruct (N.eq_dec level (N.succ top)) as [->|]; [eauto|].
  destruct (rank_checked r Hr) as [_ [|[_ (next & Hnext & Hsame)%existsb_exists]]]; [lia|].
  apply andb_prop in Hsame as [<-%N.eqb_eq Hbelow%N.eqb_eq]. apply IH; [lia|exact Hnext|lia].
Qed.

Lemma period_checked : is_brief x = false -> period = 1 \/ ranks x = [] /\ exhausted limits (used x) = true.
Proof.
  pose proof (within_ok _ _ _ Hx) as H. required H as Hperiod. intros Hlong. rewrite Hlong in Hperiod.
  cbn [orb] in Hperiod. apply orb_prop in Hperiod as [?%N.eqb_eq|]; [now left|right]. now destruct (ranks x).
Qed.

(* Each cell that does not last has faded at the level of some rank. *)
Lemma outside_residue p n : inside (residue (tabulate p x)) n = false ->
  inside (whole (tabulate p x)) n = false \/
  exists r, In r (ranks x) /\ inside (faded (tabulate p x) (rank_tick r) (rank_level r)) n = false.
Proof.
  cbn [inside residue whole faded]. pose proof (fate_listed p x n) as Hfate. destruct (get _ n); auto.
  destruct Hfate as (r & Hr & <- & <-). right. exists r. split; [exact Hr|].
  rewrite N.eqb_refl, N.leb_refl, (proj2 (N.ltb_lt _ _)); [reflexivity|]. destruct (rank_checked r Hr). lia.
Qed.

End Checked.

Lemma no_residue p x n : lasting x = [] -> inside (residue (tabulate p x)) n = false.
Proof. cbn [inside residue]. pose proof (fate_listed p x n). now destruct (get _ n). Qed.
