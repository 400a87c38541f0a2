(* What passes the checks of WellFormed2.v is well formed. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.WellFormed Checker.WellFormedProof
  Checker.Monitor Checker.WellFormed2.
Import ListNotations.
Local Open Scope N_scope.

Lemma node_in_eq c n : node_in (node_table c) n = node_at c n.
Proof. apply lookup_or_by_position. Qed.

Lemma gate_in_eq c n : gate_in (node_table c) n = gate_at c n.
Proof. unfold gate_in. now rewrite node_in_eq. Qed.

Lemma is_empty_eq {A} (l : list A) : is_empty l = true -> l = [].
Proof. now destruct l. Qed.

Lemma all_are_sound kind c l : all_are kind c l = true -> forall n, In n l -> kind (gate_at c n) = true.
Proof.
  unfold all_are. destruct l as [|first l]; [easy|]. cbn [is_empty orb]. rewrite forallb_forall. intros Hall n Hin.
  rewrite <- gate_in_eq. auto.
Qed.

Lemma distinct_sound l : distinct l = true -> NoDup l.
Proof.
  unfold distinct. rewrite forallb_forall. intros Hall. apply NoDup_nth_error. intros i j Hi Hsame.
  destruct (nth_error l i) as [n|] eqn:Hn; [|now apply nth_error_Some in Hi].
  assert (Hplace : forall k, nth_error l k = Some n -> lookup_or 0 (positions l) n = N.of_nat k).
  { intros k Hk. apply N.eqb_eq, (Hall (N.of_nat k, n)), in_numbered. now rewrite Nat2N.id. }
  apply Nat2N.inj. now rewrite <- !Hplace.
Qed.

Definition ordinary (e : extras) : Prop := assumption e = None /\ alarms e = [] /\ at_once e = 1.

Lemma is_ordinary_sound e : is_ordinary e = true -> ordinary e.
Proof.
  intros [[Hassumption Halarms%is_empty_eq]%andb_prop Hsingle%N.eqb_eq]%andb_prop. split; [|easy].
  now destruct (assumption e).
Qed.

Lemma check_extras_sound nodes e u : check_extras nodes e = Ok u ->
  (forall n, assumption e = Some n \/ In n (alarms e) -> n < nodes) /\ 1 <= at_once e.
Proof.
  unfold check_extras. intros H. required H as Hrange. required H as Hsome. split; [|now apply N.leb_le].
  intros n Hn. apply N.ltb_lt, (proj1 (forallb_forall _ _) Hrange).
  destruct Hn as [->|]; [now left|]. destruct (assumption e); auto with datatypes.
Qed.

Lemma ticks_ok_sound c n : ticks_ok c = true -> In n (ticks (extras_of c)) ->
  exists f, In (n, f) (combine (input_nodes (hardened (basis c))) (feeds (basis c))) /\
    match f with FromSource j => ~ In j (map fst (resets c)) | Free => True | Tied _ => False end.
Proof.
  intros [->%is_empty_eq|Hall]%orb_prop; [easy|]. intros Hn%(proj1 (forallb_forall _ _) Hall).
  unfold feed_map in Hn. rewrite tail_combine_eq, nodes_where_inputs, tail_map_eq in Hn.
  pose proof (lookup_map_of (combine (input_nodes (hardened (basis c))) (feeds (basis c))) n) as Hfound.
  destruct (lookup (map_of _) n) as [f|]; [|discriminate]. exists f. split; [exact Hfound|].
  destruct f as [j| |]; try easy. cbn [can_tick] in Hn. now destruct (memberP (map fst (resets c)) j).
Qed.

Theorem check_masking2_sound c u : check_masking2 c = Ok u -> well_formed_masking2 c.
Proof.
  unfold check_masking2. rewrite tail_map_eq, !count_eq, nodes_where_inputs. intros H.
  passed H as basis_ok Hbasis. passed H as extras_ok Hextras. apply check_extras_sound in Hextras as [Hwatched Hsome].
  required H as Hresets. required H as Hpower. required H as Hunknown. required H as Hopen. required H as Hfree.
  required H as Hticks.
  apply andb_prop in Hresets as [Hrange Hdistinct], Hpower as [Hwhole%N.eqb_eq Hsettled%N.leb_le].
  split; eauto using check_masking_sound, distinct_sound, all_are_sound, ticks_ok_sound; try easy.
  - intros j Hin. rewrite forallb_forall in Hrange. apply Hrange, N.ltb_lt in Hin. lia.
  - apply (f_equal N.to_nat) in Hwhole. unfold period_of in Hwhole. now rewrite N2Nat.inj_mod, Nat2N.id in Hwhole.
  - intros n Hin%(all_are_sound _ _ _ Hfree). destruct (gate_at _ n); try discriminate. eauto.
Qed.

Lemma distinct_keys {A} (pairs : list (N * A)) n a b :
  NoDup (map fst pairs) -> In (n, a) pairs -> In (n, b) pairs -> a = b.
Proof.
  induction pairs as [|pair pairs IH]; [easy|]. cbn [map]. intros [Hnew Hrest]%NoDup_cons_iff [Ha|Ha] [Hb|Hb];
    [congruence|apply (in_map fst) in Hb; now subst|apply (in_map fst) in Ha; now subst|auto].
Qed.

Lemma lookup_distinct {A} (pairs : list (N * A)) n a :
  NoDup (map fst pairs) -> In (n, a) pairs -> lookup (map_of pairs) n = Some a.
Proof.
  intros Hdistinct Hin. pose proof (lookup_map_of pairs n) as Hfound.
  destruct (lookup _ n); [f_equal; eauto using distinct_keys|now apply Hfound in Hin].
Qed.
