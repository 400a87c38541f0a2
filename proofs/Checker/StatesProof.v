(* A closed set of states that the checker accepts proves its problem safe. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Schedule Checker.Lanes Checker.LanesProof Checker.States.
Import ListNotations.

(** * The trie *)

Fixpoint in_trie (t : trie) (bits : list bool) (wait : N) : Prop :=
  match bits, t with
  | [], Wait least => (least <= wait)%N
  | bit :: rest, Fork zero one => in_trie (if bit then one else zero) rest wait
  | _, _ => False
  end.

Lemma in_no_state bits wait : ~ in_trie NoState bits wait.
Proof. now destruct bits. Qed.

Lemma in_insert new least wait : forall t bits,
  in_trie (insert new least t) bits wait -> new = bits /\ (least <= wait)%N \/ in_trie t bits wait.
Proof.
  induction new as [|first new IH]; intros t bits Hin.
  - destruct bits; [|easy]. destruct t; cbn in *; auto. apply N.min_le in Hin. tauto.
  - pose proof (in_no_state (tl bits) wait) as Hnone.
    destruct t, first, bits as [|[|] bits]; cbn in *; try tauto; apply IH in Hin as [[-> Hwait]|Hin]; tauto.
Qed.

Definition listed (states : list listed_state) (bits : list bool) (wait : N) : Prop :=
  exists x, In x states /\ state_bits x = bits /\ (state_wait x <= wait)%N.

Lemma in_trie_of states bits wait : in_trie (trie_of states) bits wait -> listed states bits wait.
Proof.
  unfold trie_of, listed. induction states as [|x states IH] using rev_ind; [now intros ?%in_no_state|].
  rewrite fold_left_app. intros [Hnew|(y & Hin & Hy)%IH]%in_insert; [exists x|exists y]; auto with datatypes.
Qed.

Lemma covered_sound value wait (next : cell -> bool) i rest : i < 63 ->
  (forall x, In x rest -> if next x then lane i (maybe (value x)) = true else lane i (surely (value x)) = false) ->
  forall t lanes, lane i lanes = true -> covered value wait rest t lanes = true -> in_trie t (map next rest) wait.
Proof.
  intros Hlane. induction rest as [|x rest IH]; intros Hnext t lanes Hused H; destruct t; try discriminate;
    cbn [covered map in_trie] in H |- *.
  - now apply N.leb_le.
  - specialize (IH (fun y Hy => Hnext y (or_intror Hy))). specialize (Hnext x (or_introl eq_refl)).
    set (zeros := (lanes land complement _)%uint63) in H. set (ones := (lanes land maybe _)%uint63) in H.
    assert (Hside : lane i (if next x then ones else zeros) = true).
    { unfold ones, zeros. destruct (next x); now rewrite lane_and, ?lane_complement, Hused, Hnext. }
    apply (IH _ _ Hside). pose proof (lane_none i) as Hnone.
    destruct (sameP zeros 0); [|destruct (sameP ones 0); [|apply andb_prop in H as [Hzeros Hones]]];
      destruct (next x); congruence.
Qed.

(** * Every event gets a lane *)

Definition batched (check : list job -> result unit) (j : job) : Prop :=
  exists jobs, In j jobs /\ length jobs <= 63 /\ check jobs = Ok tt.

Lemma in_batches_sound check j jobs : forall taken room, length taken + room = 63 ->
  in_batches check jobs taken room = Ok tt -> In j jobs \/ In j taken -> batched check j.
Proof.
  induction jobs as [|first jobs IH]; intros taken room Hroom H Hin; cbn [in_batches] in H.
  - destruct Hin as [[]|Hin]. exists taken. repeat split; [assumption|lia|now destruct taken].
  - destruct room as [|room].
    + passed H as [] Htaken. destruct Hin as [Hin|Hin]; [|exists taken; repeat split; auto; lia].
      apply (IH [first] 62); cbn in *; tauto.
    + apply (IH (first :: taken) room); cbn in *; [lia|tauto..].
Qed.

Lemma for_all_inputs_sound check (x : int -> bool) free :
  forall jobs j, for_all_inputs check free jobs = Ok tt -> In j jobs ->
  exists k, batched check k /\ job_site k = job_site j /\ forall n, In n free \/ job_input j n = x n -> job_input k n =
    x n.
Proof.
  induction free as [|first free IH]; intros jobs j H Hin; cbn [for_all_inputs] in H.
  - exists j. split; [apply (in_batches_sound _ _ jobs [] 63); auto|]. cbn. tauto.
  - rewrite tail_app_eq, !tail_map_eq in H. apply (in_map (with_input first (x first))) in Hin.
    assert (Hmore : exists more, for_all_inputs check free more = Ok tt /\ In (with_input first (x first) j) more).
    { destruct (count jobs <? 1024)%N; [|passed H as [] Hzeros]; destruct (x first); eauto with datatypes. }
    destruct Hmore as (more & Hmore & Hj). destruct (IH _ _ Hmore Hj) as (k & Hbatched & Hsite & Hinputs).
    exists k. repeat split; try assumption. intros n Hn. apply Hinputs. cbn in *.
    destruct (sameP n first) as [->|]; intuition congruence.
Qed.

Lemma fold_checked_each {S A} (step : S -> A -> result S) l x : In x l ->
  forall s last, fold_checked step l s = Ok last -> exists before after, step before x = Ok after.
Proof.
  induction l as [|y l IH]; [easy|]. intros Hin s last H. cbn in H. passed H as middle Hhead.
  destruct Hin as [->|Hin]; eauto.
Qed.

Section Closure.
Variables (f : faults) (c : circuit) (p : program).
Notation m := (fault_model f).
Hypothesis Hp : compiled m c p.

Lemma check_events_sound known struck states hits x q e site :
  check_events f p known struck states hits = Ok tt -> In x states -> state_bits x = bits_of p q ->
  In site hits -> fault e = option_map num site ->
  values m c q e (bad c) = Zero /\
  in_trie known (bits_of p (next_state c e (values m c q e))) (next_wait f struck (state_wait x)).
Proof.
  unfold check_events. rewrite tail_map_eq. intros H Hx Hbits Hsite Hfault.
  destruct (for_all_inputs_sound _ (fun n => inputs e (num n)) _ _ _ H (in_map _ _ _ Hsite))
    as (j & (jobs & [i Hjob]%In_nth_error & Hlength & Hbatch) & Hjob_site & Hjob_inputs).
  assert (Hlane : i < 63) by (enough (i < length jobs) by lia; apply nth_error_Some; congruence).
  unfold check_batch in Hbatch. passed Hbatch as last Hfold.
  destruct (fold_checked_each _ _ _ Hx _ _ Hfold) as (t & t' & Hstate). unfold check_state in Hstate.
  rewrite Hbits in Hstate. required Hstate as Hbad. required Hstate as Hcovered.
  assert (Hused : lane i (used_lanes (batch_of p jobs)) = true) by now apply (lane_where (fun _ => true) _ _ j).
  cbn [job_site] in Hjob_site. rewrite <- Hjob_site in Hfault.
  pose proof (lane_values_right Hp q e jobs i j Hlane Hjob ltac:(auto) Hfault t) as Hright. split.
  - apply eqb_correct, (f_equal (lane i)) in Hbad.
    rewrite lane_and, Hused, lane_none, (proj2 (Hright _ (bad_node_inside Hp))), (bad_node_eq Hp) in Hbad.
    now destruct (values m c q e (bad c)).
  - refine (covered_sound _ _ _ i _ Hlane _ _ _ Hused Hcovered). intros y Hy. rewrite (cell_latches Hp) by assumption.
    destruct (Hright _ (proj2 (cell_inside Hp y Hy))) as [-> ->]. now destruct (values m c q e _), (choices e _).
Qed.

Theorem check_states_sound states u : check_states f p states = Ok u -> safe (Problem f c).
Proof.
  unfold check_states. destruct u. intros H. required H as Hfew. passed H as [] Hwidths. required H as Hinitial.
  passed H as [] Hquiet. rewrite tail_filter_eq, tail_map_eq in H.
  apply (safe_by_invariant _ (fun q => listed states (bits_of p q))); cbn [problem_faults netlist].
  - apply in_trie_of. rewrite (initial_bits Hp).
    refine (covered_sound _ _ _ 0 _ _ _ _ 1%uint63 eq_refl Hinitial); [lia|].
    intros x _. now destruct (cell_start x).
  - intros q wait e (x & Hx & Hbits & Hwait) Hallowed. unfold has_fault. destruct (fault e) as [n|] eqn:Hfault.
    + destruct (Hallowed n Hfault) as [(site & <- & Hsite)%(site_exists Hp) ->].
      destruct (check_events_sound _ _ _ _ x q e (Some site) H) as [Hbad Hnext]; auto using in_map, in_trie_of.
      apply filter_In. split; [assumption|]. apply N.eqb_eq. lia.
    + destruct (check_events_sound _ _ _ _ x q e None Hquiet) as [Hbad (y & Hy & Hnext & Hless)%in_trie_of]; cbn; auto.
      split; [assumption|]. exists y. unfold next_wait in Hless. repeat split; auto. unfold next_wait. lia.
Qed.

End Closure.
