(* The summaries cover every run of the frame, around any source circuit. *)
From Coq Require Import Bool List PeanoNat NArith ZArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.Comb Lddl.System Lddl.Machine.
From Ftx Require Import Transform.Blocks Transform.Frame Transform.Search Transform.Summary.
Import ListNotations.

Lemma yields_sweep {T x y} (B : comb x y) s (tag : place s -> T) n v w items :
  goes (bank s B) n v w -> n <= 1 -> (forall p, In (tag p, lane s x v p) items) ->
  yields (sweep B items) n (fun items => forall p, In (tag p, lane s y w p) items).
Proof.
  intros Hgoes Hfew Hitems. rewrite (plus_n_O n). eapply yields_bind; [apply yields_strikes|]. intros [|] Hhit.
  - replace n with 1 in Hgoes by lia. apply goes_bank in Hgoes as (f & Hsite & Hlanes). eapply yields_among.
    + apply in_map_iff. exists f. split; [reflexivity|]. apply filter_In. split; [|easy]. apply hits_range in Hsite.
      apply in_map_iff. exists (Z.to_N f). rewrite in_range. lia.
    + intros p. apply in_or_app. destruct (Hlanes p) as [-> | ->]; [right|left]; apply in_map_iff;
        now exists (tag p, lane s x v p).
  - subst n. apply goes_calm in Hgoes as ->. apply yields_one. intros p. rewrite pass_bank. apply in_map_iff.
    now exists (tag p, lane s x v p).
Qed.

(* The window of the wire at [p] in source cycle [i]. *)
Definition history {s} (v : nat -> wires bool s) (i : nat) (p : place s) : window :=
  (get s (v (pred i)) p, get s (v i) p, get s (v (S i)) p).

Lemma in_windows w : In w windows.
Proof. apply in_latchings. intros [[p|p]|p]; now left. Qed.

Section Lanes.
  Context {k} (L : lane_block k) {s} (v : nat -> wires bool s) (i : nat).

  Definition stores (set : list (wires bool (view L))) (q : wires bool (copies s (regs L))) : Prop :=
    forall p, In (history v i p, lane s _ q p) set.

  Definition reads (lanes : reading_lanes L) taps mismatches carried : Prop :=
    forall p, In (history v i p, (get s taps p, get s mismatches p, lane s _ carried p)) lanes.

  Definition writes (lanes : list (window * wires signal (shown L ** regs L))) ports next : Prop :=
    forall p, In (history v i p, (lane s _ ports p, lane s _ next p)) lanes.

  Lemma yields_read set q n j seen c x port taps mismatches carried :
    stores set q -> goes (probe true (copies s (regs L))) j (signals _ q) seen ->
    goes (front L s) n (c, (x, seen)) (taps, mismatches, carried) -> j + n <= 1 ->
    (forall p, In (get s x p) (port (history v i p))) ->
    yields (read_lanes L c port set) (j + n) (fun lanes => reads lanes taps mismatches carried).
  Proof.
    rewrite probe_copies. intros Hset Hprobe (u & w & Hbank & Hlanes)%goes_front Hfew Hport. eapply yields_bind.
    - apply (yields_sweep _ s (history v i) _ _ _ _ Hprobe); [lia|]. intros p. unfold signals at 1. rewrite lane_map.
      apply in_map_iff. now exists (history v i p, lane s _ q p).
    - intros items Hitems budget Henough. unshelve epose proof
        (yields_sweep _ s (history v i) _ _ _ _ Hbank _ _ budget Henough)
        as (lanes & rest & Hin & Hrest & Hall); [shelve|lia|..].
      2: { exists lanes, rest. split; [exact Hin|]. split; [easy|]. intros p. destruct (Hlanes p) as [_ <-].
           apply Hall. }
      intros p. destruct (Hlanes p) as [-> _]. apply in_flat_map. eexists. split; [apply (Hitems p)|].
      apply in_map_iff. now exists (get s x p).
  Qed.

  Lemma yields_write lanes taps mismatches carried n x computed ports next :
    reads lanes taps mismatches carried -> goes (back L s) n (x, carried) (ports, next) -> n <= 1 ->
    (forall p, In (get s x p) (computed (history v i p))) ->
    yields (write_lanes L computed lanes) n (fun lanes => writes lanes ports next).
  Proof.
    intros Hreads (u & w & Hbank & Hlanes)%goes_back Hfew Hcomputed budget Henough.
    unshelve epose proof (yields_sweep _ s (history v i) _ _ _ _ Hbank Hfew _ budget Henough)
      as (written & rest & Hin & Hrest & Hall); [shelve|..].
    2: { exists written, rest. split; [exact Hin|]. split; [easy|]. intros p. destruct (Hlanes p) as [_ <-].
         apply Hall. }
    intros p. destruct (Hlanes p) as [-> _]. apply in_flat_map. eexists. split; [apply (Hreads p)|].
    apply in_map_iff. now exists (get s x p).
  Qed.

  Lemma reads_up_to lanes taps mismatches carried others :
    reads lanes taps mismatches carried -> incl (to_list s mismatches) others ->
    reads (mismatch_up_to L (or_all others) lanes) taps mismatches carried.
  Proof.
    intros Hreads Hincl p. apply filter_In. split; [apply Hreads|].
    apply is_true_iff, or_all_above, Hincl, in_to_list. now exists p.
  Qed.

  Lemma reads_mismatch lanes taps mismatches carried r :
    reads lanes taps mismatches carried -> In r (to_list s mismatches) -> some_mismatch L r lanes = true.
  Proof.
    intros Hreads [p <-]%in_to_list. apply existsb_exists. eexists. split; [apply (Hreads p)|now apply is_true_iff].
  Qed.

  Lemma reads_right lanes taps mismatches carried age j :
    reads lanes taps mismatches carried -> all_read L age lanes = true ->
    (forall p, age (history v i p) = get s (v j) p) -> taps = signals s (v j).
  Proof.
    unfold all_read. rewrite forallb_forall. intros Hreads Hall Hage. apply wires_ext. intros p.
    rewrite get_signals, <- Hage. apply is_true_iff, (Hall _ (Hreads p)).
  Qed.
End Lanes.

Lemma stores_latched {k} (L : lane_block k) {s} (v : nat -> wires bool s) i lanes ports next q (last : bool) :
  writes L v i lanes ports next -> latches _ next q ->
    stores L v (if last then S i else i) (latch_lanes L last lanes) q.
Proof.
  intros Hwrites Hlatch p. apply (in_distinct (view L)), in_flat_map. eexists. split; [apply (Hwrites p)|].
  apply in_prod; [|now apply in_latchings, latches_lane]. destruct last; [|now left].
  unfold history. cbn. destruct (get s (v (S (S i))) p); auto.
Qed.

Arguments yields_read {k L s v i set q n j seen c x port taps mismatches carried}.
Arguments yields_write {k L s v i lanes taps mismatches carried n x computed ports next}.
Arguments reads_mismatch {k L s v i lanes taps mismatches carried r}.
Arguments reads_right {k L s v i lanes taps mismatches carried age} j.
Arguments stores_latched {k L s v i lanes ports next q last}.

Section Covering.
  Context (D : design) (K : contract D) {a b b' : bus} (m : machine a b) (xs : nat -> wires bool a).
  Context (ports : comb (copies b (shown (output_block D))) b').
  Hypothesis Hports : gateless ports = true.
  Hypothesis Hperiod : cycles_per_step K <> 0.
  Let period := cycles_per_step K.
  Let framed := machine_system (inputs_struck K) (frame D m ports).

  Definition late_output (i : nat) := output_in m xs (pred i).

  (* [x] describes the cells [q] in the cycle of phase [ph] of source cycle [i]. *)
  Definition describes (x : summary D) (i ph : nat) (q : wires bool (frame_cells D m)) : Prop :=
    let '(k, qi, qc, qo) := q in
    phase D x = ph /\ warm D x = (0 <? i) /\ In k (controls D x) /\ stores _ xs i (input_set D x) qi /\
    stores _ (state_in m xs) i (cell_set D x) qc /\ stores _ late_output i (output_set D x) qo.

  Definition acceptable (i : nat) (y : wires signal b') : Prop :=
    exists z test, y = pass ports z /\ In test (accepts K) /\
      forall p, test (history late_output i p) (lane b _ z p) = true.

  Lemma yields_control set k j n seen c next :
    In k set -> goes (probe true (own D ** watch D)) j (signals _ k) seen -> goes (controller D) n seen (c, next) ->
    j + n <= 1 -> yields (control_step D set) (j + (n + 0)) (fun outcome => fst outcome = c /\ In next (snd outcome)).
  Proof.
    intros Hk Hprobe Hgoes Hfew. eapply yields_bind.
    { apply (yields_sweep _ Wire (fun _ => tt) _ _ _ _ Hprobe); [lia|]. intros p. apply in_map_iff. now exists k. }
    intros items Hitems. eapply yields_bind; [apply (yields_sweep _ Wire (fun _ => tt) _ _ _ _ Hgoes);
      [lia|exact Hitems]|].
    intros outcomes Houtcomes. specialize (Houtcomes tt). apply (in_map snd) in Houtcomes. eapply yields_among.
    - apply in_map, nodup_In. exact (in_map fst _ _ Houtcomes).
    - split; [reflexivity|]. apply (in_map snd _ (c, next)), filter_In. split; [exact Houtcomes|].
      now destruct (wires_dec _ _ _).
  Qed.

  Lemma logic_covered i ins cells ri mi ci rc mc cc n y next (hit : bool) :
    reads _ xs i ins ri mi ci -> reads _ (state_in m xs) i cells rc mc cc -> goes (body m) n (ri, rc) (y, next) ->
    (if hit then n <> 0 else n = 0) ->
    (forall p, In (get _ next p) (logic_gives D hit (0 <? i) ins cells (history (state_in m xs) i p))) /\
    (forall p, In (get _ y p) (logic_gives D hit (0 <? i) ins cells (history late_output i p))).
  Proof.
    intros Hins Hcells Hgoes Hhit. unfold logic_gives. destruct hit; [auto using in_any_signal|]. subst n.
    apply goes_calm in Hgoes. destruct (_ && all_read _ midmost _) eqn:Hnow;
      [|destruct (_ && all_read _ oldest cells) eqn:Hbefore; [|auto using in_any_signal]].
    - apply andb_prop in Hnow as [Hi Hc].
      rewrite (reads_right i Hins Hi), (reads_right i Hcells Hc), pass_fault_free in Hgoes
        by easy.
      apply pair_equal_spec in Hgoes as [-> ->]. split; intros p; left; now rewrite get_signals.
    - destruct i as [|i]; [easy|]. apply andb_prop in Hbefore as [Hi Hc].
      rewrite (reads_right i Hins Hi), (reads_right i Hcells Hc), pass_fault_free in Hgoes
        by easy.
      apply pair_equal_spec in Hgoes as [-> ->]. split; intros p; left; now rewrite get_signals.
  Qed.

  Lemma advance_covers x i ph q risky y q' next_wait : describes x i ph q -> moves framed risky q (xs i) y q' ->
    yields (advance D K x next_wait) (Nat.b2n risky) (fun '(fine, x') =>
      (fine = true -> acceptable i y) /\ wait D x' = next_wait /\
      describes x' (if S ph =? period then S i else i) (if S ph =? period then 0 else S ph) q').
  Proof.
    destruct q as [[[k qi] qc] qo], q' as [[[[own' watch'] qi'] qc'] qo'].
    intros (<- & Hwarm & Hk & Hqi & Hqc & Hqo)
      (n0 & ? & v & Hfew & Hinput & j & n & seen & next & Hprobe & Hbody & Hlatch & ->).
    assert (Hone : Nat.b2n risky <= 1) by now destruct risky; auto.
    destruct seen as [[[sk si] sc] so], next as [[[[nk fail] ni] nc] no].
    apply beside_goes in Hprobe as (? & jo & ->
      & (? & jc & -> & (jk & ji & -> & Hpk & Hpi)%beside_goes & Hpc)%beside_goes & Hpo).
    apply serial_goes in Hbody as (? & ? & [z w] & -> & Hbody & [-> Hout]%goes_gateless); [|cbn; now rewrite Hports].
    cbn [pass meaning fst snd] in Hout. apply pair_equal_spec in Hout as [-> <-].
    apply serial_goes in Hbody as (? & ? & [? [[[[ri mi] ci] [[rc mc] cc]] [[ro mo] co]]] & -> & Hreading & Hwriting).
    apply goes_reading in Hreading as (n1 & n2 & n3 & n4 & c & Hcontrol & Hfi & Hfc & Hfo & ->).
    apply goes_writing in Hwriting
      as (n5 & n6 & n7 & n8 & n9 & computed & next & pi & pc & Hlogic & Halarm & Hbi & Hbc & Hbo & <- & ->).
    apply latches_pair in Hlatch as [[[[Hlk Hlw]%latches_pair Hli]%latches_pair Hlc]%latches_pair Hlo].
    cbn [fst snd] in *. set (mismatches := to_list (cells m ** b) (mc, mo)).
    eapply yields_more. {
    eapply yields_bind; [apply (yields_control _ _ _ _ _ _ _ Hk Hpk Hcontrol); lia|]. intros [? owns] [Hc Howns].
    cbn [fst snd] in Hc, Howns. subst. eapply yields_bind; [apply (yields_strikes n0)|]. intros loose Hloose.
    eapply yields_bind; [apply (yields_read Hqi Hpi Hfi); [lia|]|].
    { intros p. destruct loose; cbn [andb].
      - replace n0 with 1 in Hinput by lia. apply probe_struck in Hinput as [-> _]. apply in_any_signal.
      - subst n0. apply probe_calm in Hinput as ->. left. now rewrite get_signals. }
    intros ins Hins.
    eapply yields_bind; [apply (yields_read Hqc Hpc Hfc); [lia|left; now rewrite get_same]|].
    intros cells Hcells.
    eapply yields_bind; [apply (yields_read Hqo Hpo Hfo); [lia|left; now rewrite get_same]|].
    intros outs Houts. eapply yields_bind; [apply (yields_among _ (eq (or_all mismatches)) (or_all mismatches));
      [|easy]|].
    { apply filter_In. split; [apply in_any_signal|]. rewrite !orb_true_iff, is_true_iff.
      destruct (or_all_among mismatches) as [?|[Hin|Hin]%in_app_or];
        [auto|left; right; exact (reads_mismatch Hcells Hin)|right; exact (reads_mismatch Houts Hin)]. }
    intros ? <-. cbv zeta.
    apply (reads_up_to _ _ _ _ _ _ _ mismatches) in Hcells, Houts;
      [|apply incl_appr, incl_refl|apply incl_appl, incl_refl].
    eapply yields_bind; [apply (yields_strikes n5)|]. intros logic_hit Hlogic_hit. rewrite Hwarm.
    destruct (logic_covered _ _ _ _ _ _ _ _ _ _ _ _ _ Hins Hcells Hlogic Hlogic_hit) as [Hnext Hcomputed].
    eapply yields_bind; [apply (yields_strikes n6)|]. intros tree_hit Htree_hit.
    eapply yields_bind; [apply (yields_write Hins Hbi); [lia|left; now rewrite get_same]|].
    intros ins' Hins'. eapply yields_bind; [apply (yields_write Hcells Hbc); [lia|easy]|].
    intros cells' Hcells'. eapply yields_bind; [apply (yields_write Houts Hbo); [lia|easy]|].
    intros outs' Houts'. apply yields_one. fold period. split; [|split; [reflexivity|]].
    - intros (test & Htest & Hfine)%existsb_exists. rewrite forallb_forall in Hfine. exists z, test.
      repeat split; [easy|]. intros p. exact (Hfine _ (Houts' p)).
    - split; [reflexivity|]. split; [cbn [warm]; now destruct (_ =? _)|]. cbn [controls input_set cell_set output_set].
      split; [|exact (conj (stores_latched Hins' Hli) (conj (stores_latched Hcells' Hlc) (stores_latched Houts' Hlo)))].
      apply (in_distinct (own D ** watch D)), in_prod.
      + apply in_flat_map. eauto using in_latchings.
      + apply in_latchings. destruct tree_hit; [intros p; left; apply get_same|]. subst n6.
        rewrite goes_calm, pass_alarm in Halarm. now subst fail. }
    lia.
  Qed.

  Lemma includes_describes x y i ph q :
    includes D x y = true -> describes y i ph q -> describes x i ph q /\ wait D x <= wait D y.
  Proof.
    unfold includes. rewrite <- !andb_lazy_alt, !andb_true_iff, Nat.eqb_eq, eqb_true_iff, Nat.leb_le.
    intros [[[[[[Hphase Hwarm] Hwait] Hk%within_incl] Hc%within_incl] Ho%within_incl] Hi%within_incl].
    destruct q as [[[k qi] qc] qo]. unfold describes, stores. rewrite Hphase, Hwarm. intuition auto.
  Qed.

  Lemma first_describes : describes (first_summary D) 0 0 (frame_start D m).
  Proof.
    repeat split; [now left|..]; intros p; unfold powered_up; rewrite lane_of_lanes, ?get_same; apply in_map_iff;
      eexists; (split; [apply pair_equal_spec; split; reflexivity|]); try apply in_windows.
    apply filter_In. split; [apply in_windows|apply eqb_reflx].
  Qed.

  Lemma next_time t :
    S t / period = (if S (t mod period) =? period then S (t / period) else t / period) /\
    S t mod period = (if S (t mod period) =? period then 0 else S (t mod period)).
  Proof.
    pose proof (Nat.div_mod t period Hperiod). pose proof (Nat.mod_upper_bound t period Hperiod).
    apply (Nat.div_mod_unique period); [now apply Nat.mod_upper_bound|..]; rewrite <- ?Nat.div_mod by easy;
      destruct (Nat.eqb_spec (S (t mod period)) period); lia.
  Qed.

  Theorem contract_kept ys fuel : meets_contract D K fuel = true ->
    forall t before q risky q', reaches (fun t => xs (t / period)) ys framed (spaced K) t before q ->
      moves framed risky q (xs (t / period)) (ys t) q' -> (risky = true -> before = 0) ->
      due K (t mod period) (0 <? t / period) risky = true -> acceptable (t / period) (ys t).
  Proof.
    intros (final & Hclosed & Hfirst)%explore_closes; [|easy].
    set (known t w q := exists x, In x final /\ describes x (t / period) (t mod period) q /\ wait D x <= w).
    assert (Hknown : forall x t w q, covered (includes D) final x ->
      describes x (t / period) (t mod period) q -> wait D x <= w -> known t w q).
    { intros x t w q (y & Hy & Hcovers) Hdescribes Hwait. exists y. destruct Hcovers as [->|Hincludes]; [easy|].
      destruct (includes_describes _ _ _ _ _ Hincludes Hdescribes). repeat split; easy || lia. }
    assert (Hcycle : forall t before q risky q', known t before q -> moves framed risky q (xs (t / period)) (ys t) q' ->
      (risky = true -> before = 0) -> known (S t) (if risky then spaced K - 1 else before - 1) q' /\
      (due K (t mod period) (0 <? t / period) risky = true -> acceptable (t / period) (ys t))).
    { intros t before q risky q' (x & Hx & Hdescribes & Hwait) Hmove Hallowed.
      destruct (advance_covers _ _ _ _ _ _ _ (if risky then spaced K - 1 else wait D x - 1) Hdescribes Hmove _ (le_n _))
        as ([fine x'] & rest & Hin & _ & Hfine & Hwait' & Hdescribes').
      destruct (Hclosed x (implb (due K (phase D x) (warm D x) risky) fine) x' Hx) as [Hdue [[]|Hcovered]].
      { apply in_or_app. destruct risky; [right; rewrite (proj2 (Nat.eqb_eq _ 0))
          by (specialize (Hallowed eq_refl); lia)|left];
          apply in_map_iff; now exists (fine, x', rest). }
      split; [apply (Hknown x'); [easy|now destruct (next_time t) as [-> ->]|destruct risky; lia]|].
      destruct q as [[[? ?] ?] ?], Hdescribes as (<- & <- & _). intros Hisdue. rewrite Hisdue in Hdue. auto. }
    intros t before q risky q' Hreach Hmove Hallowed. apply (Hcycle t before q risky q'); [|easy..].
    clear - Hreach Hcycle Hknown Hfirst Hperiod. revert before q Hreach. induction t as [|t IH]; intros before q.
    - intros ->. apply (Hknown (first_summary D)); [apply Hfirst; cbn; auto| |apply Nat.le_0_l].
      rewrite Nat.div_0_l, Nat.mod_0_l by easy. apply first_describes.
    - intros (risky & earlier & p & Hp%IH & Hmove & Hwait).
      destruct risky; [destruct Hwait as [Hzero ->]|subst before]; now apply (Hcycle _ _ _ _ _ Hp Hmove).
  Qed.
End Covering.
