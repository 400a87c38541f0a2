(* An inductive invariant that the checker accepts proves its problem safe within the limits. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.WellFormedProof
  Checker.Program Checker.ProgramProof Checker.Evaluation Checker.Schedule Checker.Graph Checker.GraphProof Checker.Lrat
  Checker.LratProof Checker.Symbolic Checker.SymbolicProof Checker.Limits Checker.LimitsProof Checker.Counters
  Checker.CountersProof Checker.Faults Checker.FaultsProof Checker.Clauses Checker.Bursts.
Import ListNotations.
Local Open Scope N_scope.

(** * Clauses *)

(* The truth values of the state variables. *)
Definition truths (p : program) (levels : list N) (q : state) (wait : N) (counted : list bool) : list bool :=
  false :: map (cell_bit q) (cells p) ++ map (exceeds wait) levels ++ counted.

Definition true_of (bits : list bool) (clause : list N) : Prop :=
  exists x, In x clause /\ nth_error bits (N.to_nat (N.div2 x)) = Some (negb (N.odd x)).

Definition represents (v : valuation) (bits : list bool) (vars : number_map int) : Prop :=
  forall n x, lookup vars n = Some x -> exists b, nth_error bits (N.to_nat n) = Some b /\ v x = Some b.

Lemma variables_represent {v g} p levels q wait k limits counts state waits counters : models v g ->
  denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  counting k counts v limits counters ->
  represents v (truths p levels q wait (counter_bits k counts limits)) (variables state waits counters).
Proof.
  intros Hg Hstate Hwaits Hcounters n x. unfold variables. rewrite lookup_by_position, !tail_app_eq, tail_flat_map_eq.
  apply (Forall2_nth_error (fun b x => v x = Some b)). constructor; [apply Hg|].
  repeat apply Forall2_app; [now apply Forall2_map_left..|now apply counting_bits].
Qed.

Lemma instantiate_sound {v g} bits vars clause literals : instantiate vars clause = Ok literals -> models v g ->
  represents v bits vars -> satisfies v literals <-> true_of bits clause.
Proof.
  unfold instantiate, satisfies, true_of. intros H Hg Hvars. passed H as [[] found] Hfound. injection H as ->.
  apply (traverse_pure (fun x y => v y = Some true <->
      nth_error bits (N.to_nat (N.div2 x)) = Some (negb (N.odd x)))) in Hfound as [_ Hall].
  - rewrite <- !Exists_exists. induction Hall as [|x y ? ? Hhead _ IH]; [now rewrite !Exists_nil|].
    now rewrite !Exists_cons, Hhead, IH.
  - intros x [] y _ Hx. destruct (lookup vars _) as [z|] eqn:Hz; [|discriminate]. injection Hx as <-.
    split; [reflexivity|]. destruct (Hvars _ _ Hz) as (b & -> & Hb).
    destruct (N.odd x); [rewrite (negation Hg _ _ Hb)|rewrite Hb]; now destruct b.
Qed.

Lemma check_initially_sound f limits c p levels all u :
  compiled (fault_model f) c p -> check_initially f limits p levels all = Ok u -> forall x, In x all ->
  true_of (truths p levels (initial_state c) (quiet f) (counter_bits (spacing f) first_count limits)) (snd x).
Proof.
  unfold check_initially. rewrite !tail_map_eq. intros Hp H [line clause] Hclause%(check_all_ok _ _ _ H)%within_ok.
  passed Hclause as literals Hliterals. required Hclause as Hone. destruct (empty_graph_model 0) as [v Hg].
  apply (instantiate_sound _ _ _ _ Hliterals Hg).
  - apply (variables_represent _ _ _ _ _ _ _ _ _ _ Hg); apply Forall2_map_right; intros x Hin.
    + unfold cell_bit. rewrite (cell_initial Hp x Hin). exact (literal_of_bool_sound _ Hg).
    + exact (literal_of_bool_sound _ Hg).
    + exact (first_bits_sound _ _ Hg).
  - apply existsb_exists in Hone as (x & Hin & <-%eqb_correct). exists 1%uint63. split; [exact Hin|exact (one_true Hg)].
Qed.

(** * One cycle *)

Section Cycle.
Variables (f : faults) (c : circuit) (p : program) (q : state) (wait : N) (e : burst).
Variables (at_once : N) (limits : list limit) (counts : limit -> N).
Notation m := (fault_model f).
Notation levels := (below (longest_wait f)).
Notation number := (number_struck e).
Hypotheses (Hp : compiled m c p) (Hwait : wait <= longest_wait f) (Hcounts : forall x, counts x <= width (spacing f) x).
Hypotheses (Hsites : forall n, In n (hits e) -> struck_by m c n) (Hfew : number <= at_once).
Hypothesis Hallowed : 0 < number -> wait = 0.
Hypothesis Hpermitted : 0 < number -> forall x, In x limits -> permits number x (counts x) = true.

Definition may_strike : bool := negb (0 <? wait) && all_permitted counts limits.

Lemma struck_when_allowed : 0 < number -> may_strike = true.
Proof.
  intros Hsome. unfold may_strike. rewrite (Hallowed Hsome). apply forallb_forall.
  intros [most|tick] Hx%(Hpermitted Hsome); [|exact Hx]. cbn [permits] in *. rewrite N.ltb_lt in *. lia.
Qed.

Lemma next_waits_sound v g waits struck g' later : next_waits f levels waits struck g = Ok (g', later) -> models v g ->
  denote v (exceeds wait) levels waits -> v struck = Some (0 <? number) ->
  grows v g' (fun w => denote w (exceeds (next_wait f (0 <? number) wait)) levels later).
Proof.
  intros H Hg Hwaits Hstruck. apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x _ Hx Hw Hg1.
  cbn beta zeta in Hx. rewrite lookup_or_by_position in Hx.
  pose proof (unary_bit _ _ _ (N.succ j) Hg Hwaits Hwait) as Hlater.
  replace (exceeds _ j) with ((N.succ j <? wait) || (0 <? number) && (j <? N.pred (spacing f))).
  - destruct (j <? N.pred (spacing f)).
    + rewrite andb_true_r. eapply make_or_sound; eauto.
    + injection Hx as <- <-. rewrite andb_false_r, orb_false_r. apply grows_here; auto.
  - unfold exceeds, next_wait. apply eq_true_iff_eq. rewrite orb_true_iff, andb_true_iff.
    destruct (N.ltb_spec 0 number); rewrite !N.ltb_lt; intuition (discriminate || lia).
Qed.

Lemma transition_sound v keys g state waits counters g' value next :
  transition f at_once keys limits p levels g state waits counters = Ok (g', (value, next)) -> models v g ->
  denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  counting (spacing f) counts v limits counters ->
  let counted := counter_bits (spacing f) (fun x => next_count (spacing f) number (inputs e) x (counts x)) limits in
  grows v g' (fun w => covers w value (signals m c q e (bad c)) /\
    represents w (truths p levels (next_state c e (signals m c q e)) (next_wait f (0 <? number) wait) counted) next).
Proof.
  unfold transition. intros H Hg Hstate Hwaits Hcounters. passed H as [g0 ins] Hfresh. passed H as [g1 may] Hpermit.
  passed H as [g2 [[output latched] struck]] Hcycle. passed H as [g3 later] Hcount. passed H as [g4 counted] Hcounted.
  injection H as <- <- <-. pose proof (negation Hg _ _ (unary_positive _ _ _ Hg Hwaits Hwait)) as Hwaited.
  grow (fresh_values_sound (input_bit e)) as v0 Hv0 Hg0 Hinputs.
  eapply grows_then; [exact (all_permit_sound _ _ Hcounts _ _ _ _ _ _ _ _ Hpermit Hg0
    (counting_extends _ _ _ _ _ _ Hv0 Hcounters) (Hv0 _ _ Hwaited))|]. fold may_strike. cbv beta.
  intros v1 Hv01 Hg1 Hmay. pose proof (extends_trans _ _ _ Hv0 Hv01) as Hv1.
  apply (cover_bits_extends _ _ _ _ _ Hv01) in Hinputs. apply (counting_extends _ _ _ _ _ _ Hv1) in Hcounters.
  apply (denote_extends _ _ _ _ _ Hv1) in Hstate, Hwaits.
  pose proof (enter_tracks Hp _ _ _ _ (value_table p) Hg1 (cover_bits_exactly _ _ _ Hg1 Hstate) Hinputs) as Htracks.
  apply (grows_then _ g2 _ (fun w => @counts_faults m c p q e at_once w (output, latched, struck))).
  { destruct keys as [keys|].
    - apply (several_faults_sound Hp q e Hsites _ _ Hfew struck_when_allowed _ _ _ _ _ _ _ Hcycle Htracks eq_refl Hmay).
      rewrite tail_combine_eq. intros most bits j Hin. exists (j <? counts (AtMost most)). split.
      + exact (unary_bit _ _ _ j Hg1 (proj2 (proj1 (Forall2_combine _ _ _) Hcounters) _ _ Hin) (Hcounts _)).
      + intros Hj. apply in_combine_l, Hpermitted in Hin; [|lia]. cbn [permits] in Hin. rewrite N.ltb_lt in *. lia.
    - required Hcycle as Hone. apply N.eqb_eq in Hone.
      exact (one_fault_sound Hp q e Hsites _ _ Hfew struck_when_allowed _ _ _ _ _ Hcycle Hone Htracks eq_refl Hmay). }
  intros v2 Hv2 Hg2 [[Hbad Hlatched] Hstruck]. cbn [fst snd] in *. eapply grows_then.
  { exact (next_waits_sound _ _ _ _ _ _ Hcount Hg2 (denote_extends _ _ _ _ _ Hv2 Hwaits)
             (unary_positive _ _ _ Hg2 Hstruck Hfew)). }
  intros v3 Hv3 Hg3 Hlater. eapply grows_then.
  { apply (next_counters_sound _ _ Hcounts e at_once number _ _ _ _ _ _ _ _ _ Hcounted Hg3);
      eauto using counting_extends, cover_bits_extends, denote_extends. }
  intros v4 Hv4 Hg4 Hnext. apply (grows_here _ _ _ Hg4). split; [eauto using covers_extends|].
  apply (variables_represent _ _ _ _ _ _ _ _ _ _ Hg4); eauto using denote_extends.
Qed.

End Cycle.

(** * Any number of cycles *)

(* A storm waits as the scenario does that has only the first fault of each cycle. *)
Definition first_faults (s : storm) : scenario :=
  fun t => Event (inputs (s t)) (hd_error (hits (s t))) (choices (s t)).

Lemma first_fault_struck s t : has_fault (first_faults s t) = (0 <? number_struck (s t)).
Proof.
  unfold has_fault, number_struck, struck_nodes. cbn [first_faults fault].
  destruct (hits (s t)) as [|n l]; [reflexivity|].
  pose proof (proj2 (nodup_In N.eq_dec (n :: l) n) (or_introl eq_refl)). now destruct (nodup _ _).
Qed.

Lemma storm_waits f at_once targets s t : legal_storm f at_once targets s -> 0 < number_struck (s t) ->
  wait_at f (first_faults s) t = 0.
Proof.
  intros [_ Hlegal] Hsome%N.ltb_lt. rewrite <- first_fault_struck in Hsome. unfold has_fault in Hsome.
  destruct (fault _) as [n|] eqn:Hfault; [|discriminate]. refine (proj2 (legal_allowed f targets _ _ t n Hfault)).
  clear - Hlegal. intros t n Hfault. cbn [first_faults fault] in *.
  destruct (Hlegal t n) as (Htarget & Hquiet & Hapart).
  { destruct (hits (s t)); [discriminate|left; now injection Hfault]. }
  repeat split; try assumption. intros later Hlater Hstruck. apply (Hapart _ Hlater). now destruct (hits (s later)).
Qed.

Theorem check_invariant_sound f at_once all c p i u :
  compiled (fault_model f) c p -> check_invariant f at_once all p i = Ok u -> safe_within at_once all (Problem f c).
Proof.
  unfold check_invariant. intros Hp H. set (limits := if with_counters i then _ else _) in H. required H as Hshort.
  set (levels := below (longest_wait f)) in *. passed H as initially Hinitially. passed H as [g0 state] Hcells.
  passed H as [g1 waits] Hlevels. passed H as [g2 counters] Hfresh. passed H as g3 Hassumed.
  passed H as [g4 [value next]] Htransition. passed H as g5 Hlemmas. passed H as proved Hsafe. required H as Hcount.
  intros s Hlegal Hlimits. cbn [problem_faults netlist] in *.
  set (counts_at t x := count_at (spacing f) (fun t => struck_nodes (s t)) (fun t => inputs (s t)) x t).
  set (holds t := wait_at f (first_faults s) t <= longest_wait f /\ forall x, In x (clauses i) ->
    true_of (truths p levels (state_in (fault_model f) c s t) (wait_at f (first_faults s) t)
               (counter_bits (spacing f) (counts_at t) limits)) (snd x)).
  enough (Hstep : forall t, holds t -> signal_in (fault_model f) c s t (bad c) = Zero /\ holds (S t)).
  { intros t. apply Hstep. induction t as [|t IH]; [|now apply Hstep].
    split; [apply N.le_max_r|exact (check_initially_sound _ _ _ _ _ _ _ Hp Hinitially)]. }
  intros t [Hwait Hclauses]. unfold holds, signal_in. cbn [state_in wait_at]. rewrite first_fault_struck.
  set (q := state_in _ c s t) in *. set (wait := wait_at f _ t) in *. set (counts := counts_at t) in *.
  assert (Hfew : number_struck (s t) <= at_once).
  { pose proof (struck_nodes_fewer (s t)) as Hfewer. pose proof (proj1 Hlegal t) as Hmost. unfold number_struck.
    clear - Hfewer Hmost. lia. }
  assert (Hpermitted : 0 < number_struck (s t) -> forall x, In x limits ->
    permits (number_struck (s t)) x (counts x) = true).
  { intros Hsome x Hx. apply (respects_permitted _ (fun t => struck_nodes (s t)));
      [|unfold number_struck in Hsome; now destruct (struck_nodes _)].
    apply (respects_fewer _ _ _ _ _ (fun t => struck_nodes_fewer (s t))), (proj1 (Forall_forall _ _) Hlimits).
    unfold limits in Hx. destruct (with_counters i); [exact (live_limits_incl _ _ _ Hx)|easy]. }
  destruct (empty_graph_model (node_count p)) as [v Hg].
  destruct (fresh_for_sound (cell_bit q) _ _ _ _ _ Hcells Hg) as (v0 & _ & Hg0 & Hstate). clear v Hg.
  destruct (fresh_for_sound (exceeds wait) _ _ _ _ _ Hlevels Hg0) as (v1 & Hv1 & Hg1 & Hwaits).
  destruct (fresh_counters_sound _ counts _ _ _ _ _ Hfresh Hg1) as (v2 & Hv2 & Hg2 & Hcounters).
  apply (denote_extends _ _ _ _ _ Hv1), (denote_extends _ _ _ _ _ Hv2) in Hstate.
  apply (denote_extends _ _ _ _ _ Hv2) in Hwaits.
  pose proof (variables_represent _ _ _ _ _ _ _ _ _ _ Hg2 Hstate Hwaits Hcounters) as Hvars.
  assert (Hg3 : models v2 g3).
  { revert Hassumed. apply (fold_checked_keeps (models v2)); [|exact Hg2]. intros g [line clause] g' Hin Hg Hclause.
    passed Hclause as literals Hliterals. injection Hclause as <-.
    apply (add_lemma_sound _ _ _ Hg), (instantiate_sound _ _ _ _ Hliterals Hg Hvars), (Hclauses _ Hin). }
  destruct (transition_sound f c p q wait (s t) at_once limits counts Hp Hwait (fun x => count_small _ _ _ x _)
              (fun n Hin => proj1 (proj2 Hlegal t n Hin)) Hfew (storm_waits _ _ _ _ _ Hlegal) Hpermitted
              _ _ _ _ _ _ _ _ _ Htransition Hg3 Hstate Hwaits Hcounters)
    as (v & _ & Hg4 & (a & b & _ & Hb & Hbounds) & Hnext).
  assert (Hg5 : models v g5).
  { revert Hlemmas. apply (fold_checked_keeps (models v)); [|exact Hg4].
    intros g [line [clause proof]] g' _ Hg Hlemma%within_ok. exact (derive_sound Hg _ _ _ Hlemma). }
  split; [|split].
  - apply (prove_sound Hg5) in Hsafe as (x & [<-|[]] & Hx). rewrite (negation Hg5 _ _ Hb) in Hx.
    now destruct a, b, (signals _ c q _ (bad c)).
  - unfold next_wait, longest_wait in *. clear - Hwait. destruct (0 <? _); lia.
  - intros [line clause] Hin. apply N.eqb_eq in Hcount. autorewrite with lists in H, Hcount.
    destruct (Forall2_in_left (fun _ _ => True) (clauses i) (keeps_proofs i) (line, clause))
      as ([proof_line proof] & Hkeeps & _);
      [apply Forall2_combine; split; [lia|easy]|exact Hin|].
    apply (check_all_ok _ _ _ H), within_ok in Hkeeps. passed Hkeeps as literals Hliterals.
    apply (instantiate_sound _ _ _ _ Hliterals Hg5 Hnext), (prove_sound Hg5 _ _ _ Hkeeps).
Qed.
