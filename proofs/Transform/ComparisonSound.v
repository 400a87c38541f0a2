(* A claim that passes [check_transform] follows from the theorem for all circuits. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.TermMasking Checker.Lists Checker.Maps Checker.Result.
From Ftx Require Import Checker.Semantics.
From Ftx Require Import Lddl.Flattening Transform.Tmr Transform.TimeRedundancy Transform.Claims Transform.Weaker.
From Ftx Require Import Checker.WellFormedProof Transform.Embedding Transform.Comparison.
Import ListNotations.
Local Open Scope N_scope.

Lemma in_drivers c n f : In (n, f) (combine (input_nodes (hardened c)) (feeds c)) ->
  In (n, match f with FromSource j => Some (nth (N.to_nat j) (input_nodes (source c)) 0) | _ => None end) (drivers c).
Proof.
  intros Hin. unfold drivers, nth_of. rewrite tail_map_eq, tail_combine_eq, !nodes_where_inputs. apply in_map_iff.
  exists (n, f).
  destruct f; now rewrite ?lookup_or_by_position.
Qed.

Lemma embed_embeds differs given built roots p : embed differs given built roots = Ok p ->
  well_formed_circuit given -> well_formed_circuit built -> embeds p given built.
Proof.
  unfold embed. destruct (first_difference _ _) eqn:Hnone; intros [= <-] ? ?. apply no_difference; try easy.
  unfold pair_nodes. now destruct (N.iter _ _ _).
Qed.

Lemma compared_masked c proved u : compare_claims c proved = Ok u -> well_formed_masking c ->
  well_formed_circuit (source proved) -> well_formed_circuit (hardened proved) ->
  scheme_of proved = scheme_of c -> excluded proved = [] -> quiet (masking_faults proved) = 0 ->
  fault_model (masking_faults proved) = ModelSet -> fault_model (masking_faults c) = ModelSet ->
  masked proved -> masked c.
Proof.
  unfold compare_claims. intros Hcheck Hwf Hsource Hhardened Hscheme Hexcluded Hquiet Hmodel' Hmodel Hmasked.
  required Hcheck as Hk. required Hcheck as Hstrike. passed Hcheck as p Hp. required Hcheck as Houtputs.
  passed Hcheck as q Hq. required Hcheck as Hcarriers. set (driver := lookup_or 0 _) in Hcheck. cbv zeta in Hcheck.
  required Hcheck as Hdriven'. required Hcheck as Hdriven. clear Hcheck. clearbody driver.
  rewrite forallb_forall in Hdriven, Hdriven'. apply N.leb_le in Hk.
  apply embed_embeds in Hp, Hq; try easy; try apply Hwf. intros x s Hlegal Hfed i.
  set (x' i m := x i (origin p m)).
  set (s' t := Event (fun m => x (Nat.div t (period (scheme_of c))) (driver m))
    (match fault (s t) with Some n => image q n | None => None end) (fun m => choices (s t) (origin q m))).
  assert (Hsame_source : forall n m, n < size (source c) -> maps p n m = true ->
    fault_free_signal (source c) x i n = fault_free_signal (source proved) x' i m).
  { intros n m Hn Himage. apply (embedded_signals _ _ _ Hp); try easy.
    intros t a a' Hinput [<- _]%(exposed_image _ _ _ Hp); [easy|now right]. }
  assert (Hsame : forall t n m, n < size (hardened c) -> maps q n m = true ->
    signal_at ModelSet (hardened c) s t n = signal_at ModelSet (hardened proved) s' t m).
  { intros t n m Hn Himage. apply (embedded_signals _ _ _ Hq); try easy; clear t n m Hn Himage.
    - intros t n m (j & Hj & <-)%in_input_nodes%(In_nth _ _ 0) Himage.
      pose proof (nth_In (combine (input_nodes (hardened c)) (feeds c)) (0, Free) (n := j)) as Hin.
      rewrite combine_nth, combine_length in Hin by (symmetry; apply Hwf). rewrite (feeds_count _ Hwf) in Hin.
      specialize (Hin ltac:(lia)). generalize (Hdriven _ (in_drivers _ _ _ Hin)), (Hfed _ _ Hin t). rewrite Himage.
      destruct (nth j (feeds c) Free); [|easy..]. now intros <-%N.eqb_eq ->.
    - intros t n [[[?|[_ ?]] _] _]%Hlegal; [now left|now right]. }
  assert (Hdelivered := fun Hlegal Hfed => Hmasked x' s' Hlegal Hfed i). lapply Hdelivered; clear Hdelivered.
  2: { apply (legal_weaken _ _ _ _ _ _ Hlegal); [easy|lia|]. intros t m. cbn [s' fault].
       destruct (fault (s t)) as [n|]; [|easy]. intros Himage. exists n. split; [easy|]. intros [Htarget _].
       apply (exposed_image _ _ _ Hq) in Himage; [|unfold exposed_node; tauto]. unfold masking_targets.
       rewrite Hexcluded, Hmodel'. destruct (strike_inputs c), (strike_inputs proved); cbn; now intuition. }
  intros Hdelivered. lapply Hdelivered; clear Hdelivered.
  2: { intros m f Hin%in_drivers%Hdriven' t. destruct f; [|easy..]. apply N.eqb_eq in Hin. cbn.
       now rewrite Hin, Hscheme. }
  generalize (ports_in_range _ Hwf), (proj2 (source_well_formed _ Hwf)). unfold carriers in Hcarriers.
  rewrite !tail_map_eq in Hcarriers. rewrite Hscheme. intros Hports Hinside Hdelivered.
  revert Houtputs Hcarriers Hports Hinside. generalize (outputs (source c)), (delivers c).
  induction Hdelivered as [|y' port' ys' ports' Hhead _ IH]; intros [|y ys] [|port ports]; try easy;
    cbn [map all_pairs In].
  destruct (maps p y y') eqn:Hy; [|easy]. destruct (all_pairs (maps q) _ _) eqn:Hport; [|easy].
  intros Houtputs Hcarriers Hports Hinside. constructor; [|apply IH; eauto].
  revert Hhead. apply delivered_weaken. intros t. rewrite (Hsame_source y y') by auto.
  assert (Hnode : forall a a', In a (port_list port) ->
    maps q (nth_of (outputs (hardened c)) a) (nth_of (outputs (hardened proved)) a') = true ->
    signal_at ModelSet (hardened c) s t (nth (N.to_nat a) (outputs (hardened c)) 0) =
    signal_at ModelSet (hardened proved) s' t (nth (N.to_nat a') (outputs (hardened proved)) 0)).
  { intros a a' Ha%Hports; [|auto]. unfold nth_of. rewrite !lookup_or_by_position. apply Hsame, Hwf, nth_In. lia. }
  unfold sample_right. rewrite Hmodel, Hmodel'. clear - Hnode Hport.
  destruct port, port'; cbn [port_list map all_pairs In] in *;
    repeat (let Hmaps := fresh in destruct (maps q _ _) eqn:Hmaps in Hport; [|discriminate];
            apply Hnode in Hmaps; [rewrite Hmaps|solve [auto]]); easy.
Qed.

Theorem check_transform_sound c u : well_formed_masking c -> check_transform c = Ok u -> masked c.
Proof.
  unfold check_transform. intros Hwf Hcheck. passed Hcheck as proved Hproved.
  destruct c as [[model k quiet] s strike source hardened excluded feeds delivers].
  set (c := Masking (Faults ModelSet k quiet) s strike source hardened excluded feeds delivers).
  apply (set_subsumes c); [apply Hwf..|]. assert (Hwf' : well_formed_masking c) by (split; apply Hwf).
  cbn [scheme_of Masking.source] in Hproved. generalize (compared_masked c proved u Hcheck Hwf').
  destruct (unflatten source) as [a b m]. clear - Hproved. cbn [machine_of] in Hproved.
  destruct s; [easy|..]; apply (f_equal (fun r => match r with Ok x => x | Fail _ => proved end)) in Hproved;
    cbn [proved_claim] in Hproved; subst proved; intros Hcompared; apply Hcompared; try reflexivity;
    try apply flat_well_formed, flatten_faithful; apply machine_masked.
  - apply tmr_protects.
  - apply ttr_protects.
  - apply dtr_protects.
Qed.
