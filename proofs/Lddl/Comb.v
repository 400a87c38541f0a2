(* Terms without cells, with three views of their behaviour: [pass] without faults, [goes] with a given count of
   faults, and [pass_with] a fault at a given gate. *)
From Coq Require Import Bool List NArith ZArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Lddl.Wires.
Import ListNotations.
Local Open Scope Z_scope.

Inductive comb : bus -> bus -> Type :=
| Basic {a b} (G : atom a b) : comb a b
| Serial {a b c} (C : comb a b) (D : comb b c) : comb a c
| Beside {a b c d} (C : comb a b) (D : comb c d) : comb (a ** c) (b ** d).

Coercion Basic : atom >-> comb.
Infix "-o-" := Serial (at level 61, left associativity).
Notation "<| C , D |>" := (Beside C D).

Fixpoint pass {a b} (C : comb a b) : wires signal a -> wires signal b :=
  match C with
  | Basic G => meaning G
  | C -o- D => fun v => pass D (pass C v)
  | <| C, D |> => fun v => (pass C (fst v), pass D (snd v))
  end.

Fixpoint goes {a b} (C : comb a b) (n : nat) : wires signal a -> wires signal b -> Prop :=
  match C with
  | Basic G => fun v w => n = 0 /\ w = meaning G v \/ n = 1 /\ struck_meaning G v w
  | C -o- D => fun u w => exists i j v, n = i + j /\ goes C i u v /\ goes D j v w
  | <| C, D |> => fun v w => exists i j, n = i + j /\ goes C i (fst v) (fst w) /\ goes D j (snd v) (snd w)
  end%nat.

Lemma goes_calm {a b} (C : comb a b) : forall v w, goes C 0 v w <-> w = pass C v.
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros v w; cbn.
  - intuition discriminate.
  - split; [now intros ([|i] & [|j] & u & [=] & HC & HD); apply IHC in HC as ->; apply IHD|].
    exists O, O, (pass C v). now rewrite IHC, IHD.
  - split; [|intros ->; exists O, O; now rewrite IHC, IHD].
    intros ([|i] & [|j] & [=] & HC & HD). apply IHC in HC as <-. apply IHD in HD as <-. apply surjective_pairing.
Qed.

(** * Faults as numbers

    A fault is the number of the struck gate, counting all gates from left to right. A number that names no site, such
    as -1, is no fault. *)

Fixpoint gate_count {a b} (C : comb a b) : N :=
  match C with
  | Basic NOT | Basic AND | Basic OR => 1
  | Basic (Logic _ _ gates _) => N.of_nat (length gates)
  | Basic _ => 0
  | C -o- D | <| C, D |> => gate_count C + gate_count D
  end%N.

Definition past {a b} (C : comb a b) (f : Z) : Z := f - Z.of_N (gate_count C).

Fixpoint leaf_hits (gates : list leaf_gate) (f : Z) : bool :=
  match gates with [] => false | g :: rest => (f =? 0) && leaf_site g || leaf_hits rest (f - 1) end.

Fixpoint hits {a b} (C : comb a b) (f : Z) : bool :=
  match C with
  | Basic NOT | Basic AND | Basic OR => f =? 0
  | Basic (Logic _ _ gates _) => leaf_hits gates f
  | Basic _ => false
  | C -o- D | <| C, D |> => hits C f || hits D (past C f)
  end.

Fixpoint run_leaf_with (gates : list leaf_gate) (f : Z) (known : list signal) : list signal :=
  match gates with
  | [] => known
  | g :: rest => run_leaf_with rest (f - 1) (known ++ [if (f =? 0) && leaf_site g then Glitch else leaf_value known g])
  end.

Definition meaning_with {a b} (G : atom a b) (f : Z) : wires signal a -> wires signal b :=
  match G with
  | NOT => fun v => if f =? 0 then Glitch else meaning NOT v
  | AND => fun v => if f =? 0 then Glitch else meaning AND v
  | OR => fun v => if f =? 0 then Glitch else meaning OR v
  | Logic a b gates results => fun v => map_wires (wire_at (run_leaf_with gates f (to_list a v))) b results
  | plug => meaning plug
  end.

Fixpoint pass_with {a b} (C : comb a b) (f : Z) : wires signal a -> wires signal b :=
  match C with
  | Basic G => meaning_with G f
  | C -o- D => fun v => pass_with D (past C f) (pass_with C f v)
  | <| C, D |> => fun v => (pass_with C f (fst v), pass_with D (past C f) (snd v))
  end.

Lemma leaf_hits_range gates : forall f, leaf_hits gates f = true -> 0 <= f < Z.of_nat (length gates).
Proof.
  induction gates as [|g rest IH]; intros f; cbn [leaf_hits length]; [easy|].
  rewrite orb_true_iff, andb_true_iff, Z.eqb_eq. intros [[-> _]|Hrest%IH]; lia.
Qed.

Lemma hits_range {a b} (C : comb a b) : forall f, hits C f = true -> 0 <= f < Z.of_N (gate_count C).
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros f; cbn [hits gate_count].
  2, 3: unfold past; intros [Hhit%IHC|Hhit%IHD]%orb_true_iff; lia.
  destruct G; try easy; [intros ->%Z.eqb_eq; easy..|]. intros Hhit%leaf_hits_range. lia.
Qed.

Lemma hits_outside {a b} (C : comb a b) f : ~ 0 <= f < Z.of_N (gate_count C) -> hits C f = false.
Proof. intros Houtside. apply not_true_is_false. now intros Hhit%hits_range. Qed.

Lemma leaf_missed gates : forall f known,
  leaf_hits gates f = false -> run_leaf_with gates f known = run_leaf gates known.
Proof. induction gates as [|g rest IH]; intros f known; cbn; [easy|]. intros [-> Hrest]%orb_false_iff. auto. Qed.

Lemma pass_missed {a b} (C : comb a b) : forall f v, hits C f = false -> pass_with C f v = pass C v.
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros f v; cbn [hits pass_with pass].
  2, 3: intros [HC HD]%orb_false_iff; now rewrite IHC, IHD.
  destruct G; cbn; try easy; [now intros ->..|]. intros Hmiss. now rewrite leaf_missed.
Qed.

Lemma pass_outside {a b} (C : comb a b) f v : ~ 0 <= f < Z.of_N (gate_count C) -> pass_with C f v = pass C v.
Proof. intros Houtside. now apply pass_missed, hits_outside. Qed.

Lemma leaf_struck before g after : leaf_site g = true -> forall known,
  let f := Z.of_nat (length before) in
  leaf_hits (before ++ g :: after) f = true /\
  run_leaf_with (before ++ g :: after) f known = run_leaf after (run_leaf before known ++ [Glitch]).
Proof.
  intros Hsite. induction before as [|h before IH]; intros known.
  - cbn. rewrite Hsite. split; [easy|]. apply leaf_missed, not_true_is_false. now intros Hhit%leaf_hits_range.
  - cbn [app length leaf_hits run_leaf_with run_leaf]. cbv zeta.
    replace (Z.of_nat (S (length before)) - 1) with (Z.of_nat (length before)) by lia. apply IH.
Qed.

Lemma leaf_hits_split gates : forall f, leaf_hits gates f = true ->
  exists before g after, gates = before ++ g :: after /\ leaf_site g = true /\ f = Z.of_nat (length before).
Proof.
  induction gates as [|h rest IH]; intros f; cbn [leaf_hits]; [easy|].
  rewrite orb_true_iff, andb_true_iff, Z.eqb_eq. intros [[-> Hsite]|(before & g & after & -> & Hsite & Hf)%IH].
  - now exists [], h, rest.
  - exists (h :: before), g, after. cbn [length]. repeat split; [easy|lia].
Qed.

Lemma hits_once {a b c d} (C : comb a b) (D : comb c d) f :
  Nat.b2n (hits C f || hits D (past C f)) = (Nat.b2n (hits C f) + Nat.b2n (hits D (past C f)))%nat.
Proof.
  destruct (hits C f) eqn:Hhit; [|easy]. apply hits_range in Hhit. unfold past. now rewrite hits_outside by lia.
Qed.

Lemma numbered_goes {a b} (C : comb a b) : forall f v, goes C (Nat.b2n (hits C f)) v (pass_with C f v).
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros f v.
  2, 3: cbn [goes hits pass_with fst snd]; rewrite hits_once; eauto 6.
  destruct (hits G f) eqn:Hhit; [right|left; now rewrite pass_missed]. split; [easy|]. revert Hhit.
  destruct G; cbn; try easy; [now intros ->..|]. intros (before & g & after & -> & Hsite & ->)%leaf_hits_split.
  exists before, g, after. now destruct (leaf_struck before g after Hsite (to_list a v)) as [_ ->].
Qed.

Lemma struck_numbered {a b} (C : comb a b) : forall v w,
  goes C 1 v w -> exists f, hits C f = true /\ w = pass_with C f v.
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros v w; cbn [goes hits pass_with].
  1: { intros [[[=] _]|[_ Hstruck]]. revert Hstruck. destruct G; cbn; try easy; [now exists 0..|].
       intros (before & g & after & -> & Hsite & ->). exists (Z.of_nat (length before)).
       now destruct (leaf_struck before g after Hsite (to_list a v)) as [-> ->]. }
  1: intros (i & j & u & Hsum & HC & HD).
  2: destruct w as [w1 w2]; cbn [fst snd]; intros (i & j & Hsum & HC & HD).
  all: assert (i = 1 /\ j = 0 \/ i = 0 /\ j = 1)%nat as [[-> ->]|[-> ->]] by lia; unfold past.
  1, 3: apply IHC in HC as (f & Hhit & ->); apply goes_calm in HD as ->; pose proof (hits_range _ _ Hhit);
    exists f; now rewrite Hhit, (pass_outside D) by lia.
  all: apply IHD in HD as (f & Hhit & ->); apply goes_calm in HC as ->; pose proof (hits_range _ _ Hhit);
    exists (f + Z.of_N (gate_count C)); now rewrite Z.add_simpl_r, Hhit, orb_true_r, (pass_outside C) by lia.
Qed.

Lemma goes_numbered {a b} (C : comb a b) n v w : (n <= 1)%nat -> goes C n v w ->
  exists f, w = pass_with C f v /\ (f = -1 \/ n = 1%nat /\ hits C f = true).
Proof.
  intros Hfew. assert (n = 0 \/ n = 1)%nat as [-> | ->] by lia.
  - intros ->%goes_calm. exists (-1). rewrite pass_outside by lia. auto.
  - intros (f & Hhit & ->)%struck_numbered. eauto.
Qed.

(** * Without a fault there is no glitch *)

Definition clean b (v : wires signal b) : Prop := Forall (fun x => x <> Glitch) (to_list b v).

Lemma wire_at_clean known i : Forall (fun x => x <> Glitch) known -> wire_at known i <> Glitch.
Proof.
  rewrite Forall_forall. intros Hclean. unfold wire_at.
  destruct (nth_in_or_default (N.to_nat i) known Zero) as [Hin| ->]; [auto|easy].
Qed.

Lemma run_leaf_clean gates : forall known,
  Forall (fun x => x <> Glitch) known -> Forall (fun x => x <> Glitch) (run_leaf gates known).
Proof.
  induction gates as [|g rest IH]; intros known Hclean; [easy|]. apply IH, Forall_app. repeat constructor; [easy|].
  pose proof (fun i => wire_at_clean known i Hclean) as Hwire.
  destruct g as [[]|i|site i|site i j|site i j]; cbn; try easy; generalize (Hwire i); try generalize (Hwire j);
    now repeat destruct (wire_at known _).
Qed.

Lemma pass_clean {a b} (C : comb a b) : forall v, clean a v -> clean b (pass C v).
Proof.
  unfold clean. induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros v; cbn [pass].
  - destruct G; cbn [meaning to_list fst snd]; rewrite ?Forall_app, ?Forall_cons_iff; try tauto.
    + now destruct v; intuition.
    + now destruct v as [[] []]; cbn; intuition.
    + now destruct v as [[] []]; cbn; intuition.
    + intros Hclean. rewrite to_list_map, Forall_map, Forall_forall. intros i _.
      now apply wire_at_clean, run_leaf_clean.
  - auto.
  - cbn [to_list fst snd]. rewrite !Forall_app. intuition.
Qed.

Lemma pass_signals {a b} (C : comb a b) x : pass C (signals a x) = signals b (bits b (pass C (signals a x))).
Proof.
  assert (Hclean : clean b (pass C (signals a x))).
  { apply pass_clean, Forall_forall. intros v [p <-]%in_to_list. rewrite get_signals. now destruct (get a x p). }
  apply wires_ext. intros p. rewrite get_signals.
  destruct (latches_bits b (pass C (signals a x)) p) as [Hglitch|]; [|easy].
  destruct (proj1 (Forall_forall _ _) Hclean Glitch); [|easy]. apply in_to_list. now exists p.
Qed.

(** * Probes

    A probe passes a bus on unchanged, through one gate for each wire. It is in no circuit: it lets the proofs treat a
    glitch on a cell or an input as one on a gate. *)

Fixpoint probe (site : bool) b : comb b b :=
  match b with
  | Empty => ID
  | Wire => Logic Wire Wire [LOr site 0 0] 1%N
  | a ** b => <| probe site a, probe site b |>
  end.

Lemma probe_count site b : gate_count (probe site b) = width b.
Proof. induction b; cbn; congruence. Qed.

Lemma probe_hits site b : forall f, hits (probe site b) f = true <-> site = true /\ 0 <= f < Z.of_N (width b).
Proof.
  induction b as [| |a IHa b IHb]; intros f; cbn [probe hits width leaf_hits leaf_site]; unfold past;
    rewrite ?orb_true_iff, ?andb_true_iff, ?Z.eqb_eq, ?IHa, ?IHb, ?probe_count; destruct site; lia.
Qed.

Lemma get_probe site b : forall f v p,
  get b (pass_with (probe site b) f v) p = if (f =? Z.of_N (offset b p)) && site then Glitch else get b v p.
Proof.
  induction b as [| |a IHa b IHb]; intros f v []; [cbn; now destruct (_ && _), v|apply IHa|].
  cbn [probe pass_with get snd offset]. unfold past. rewrite IHb, probe_count.
  destruct (Z.eqb_spec f (Z.of_N (width a + offset b p))), (Z.eqb_spec (f - Z.of_N (width a)) (Z.of_N (offset b p)));
    easy || lia.
Qed.

Lemma probe_calm site b v w : goes (probe site b) 0 v w <-> w = v.
Proof.
  rewrite goes_calm. replace (pass (probe site b) v) with v; [easy|].
  induction b as [| |a IHa b IHb]; destruct v; cbn; now rewrite <- ?IHa, <- ?IHb.
Qed.

Lemma probe_struck site b : forall v w, goes (probe site b) 1 v w <-> site = true /\ glitch_one b v w.
Proof.
  induction b as [| |a IHa b IHb]; intros v w.
  - cbn. intuition discriminate.
  - split.
    + intros (f & Hhit & ->)%struck_numbered. apply probe_hits in Hhit as [-> Hf]. cbn in Hf.
      now replace f with 0 by lia.
    + intros [-> ->]. exact (numbered_goes (probe true Wire) 0 v).
  - cbn. split.
    + intros (i & j & Hsum & Ha & Hb). assert (i = 1 /\ j = 0 \/ i = 0 /\ j = 1)%nat as [[-> ->]|[-> ->]] by lia;
        rewrite ?IHa, ?IHb, ?probe_calm in *; tauto.
    + intros [Hsite [Hleft|Hright]]; [exists 1%nat, O|exists O, 1%nat]; rewrite ?IHa, ?IHb, probe_calm; tauto.
Qed.

(** * Plugs *)

Definition aside {a b c} : comb ((a ** b) ** c) ((a ** c) ** b) := LSH -o- <| ID, SWAP |> -o- RSH.
Definition middle {a b c d} : comb ((a ** b) ** (c ** d)) ((a ** c) ** (b ** d)) := RSH -o- <| aside, ID |> -o- LSH.

(* [C] on the outer two of three buses. *)
Definition around {a b x c d} (C : comb (a ** b) (c ** d)) : comb ((a ** x) ** b) ((c ** x) ** d) :=
  aside -o- <| C, ID |> -o- aside.

Fixpoint gateless {a b} (C : comb a b) : bool :=
  match C with
  | Basic NOT | Basic AND | Basic OR | Basic (Logic _ _ (_ :: _) _) => false
  | Basic _ => true
  | C -o- D | <| C, D |> => gateless C && gateless D
  end.

Lemma goes_gateless {a b} (C : comb a b) n v w : goes C n v w -> gateless C = true -> n = O /\ w = pass C v.
Proof.
  intros Hgoes Hplugs. enough (n = O) as -> by now rewrite <- goes_calm. revert n v w Hgoes Hplugs.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros n v w; cbn.
  - intros [[-> _]|[_ Hstruck]]; [easy|]. destruct G as [| | | | | | | |a b [|] results]; try easy.
    now destruct Hstruck as ([|] & ? & ? & ? & _).
  - intros (i & j & u & -> & HC & HD) [? ?]%andb_prop. now rewrite (IHC _ _ _ HC), (IHD _ _ _ HD).
  - intros (i & j & -> & HC & HD) [? ?]%andb_prop. now rewrite (IHC _ _ _ HC), (IHD _ _ _ HD).
Qed.

Lemma goes_serial {a b c} (C : comb a b) (D : comb b c) i j u v w :
  goes C i u v -> goes D j v w -> goes (C -o- D) (i + j) u w.
Proof. cbn. eauto 6. Qed.

Lemma goes_beside {a b c d} (C : comb a b) (D : comb c d) i j v w1 w2 :
  goes C i (fst v) w1 -> goes D j (snd v) w2 -> goes <| C, D |> (i + j) v (w1, w2).
Proof. cbn. eauto 6. Qed.

Lemma serial_goes {a b c} (C : comb a b) (D : comb b c) n u w :
  goes (C -o- D) n u w -> exists i j v, n = (i + j)%nat /\ goes C i u v /\ goes D j v w.
Proof. easy. Qed.

Lemma beside_goes {a b c d} (C : comb a b) (D : comb c d) n v w :
  goes <| C, D |> n v w -> exists i j, n = (i + j)%nat /\ goes C i (fst v) (fst w) /\ goes D j (snd v) (snd w).
Proof. easy. Qed.

Lemma goes_pass {a b} (C : comb a b) v : goes C 0 v (pass C v).
Proof. now apply goes_calm. Qed.

Lemma goes_equal {a b} (C : comb a b) n n' v w w' : goes C n' v w' -> n = n' -> w = w' -> goes C n v w.
Proof. now intros Hgoes -> ->. Qed.

Arguments goes : simpl never.

(* Takes apart every conjunction and pair, and every [goes] of a composite term. *)
Ltac take_apart :=
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | v : wires _ (_ ** _) |- _ => destruct v
  | H : latches (_ ** _) _ _ |- _ => apply latches_pair in H
  | H : (_, _) = (_, _) |- _ => apply pair_equal_spec in H
  | _ => progress (cbn [fst snd pass meaning aside middle] in *; subst)
  | H : goes _ _ _ _ |- _ => apply goes_gateless in H; [|reflexivity]
  | H : goes (_ -o- _) _ _ _ |- _ => apply serial_goes in H
  | H : goes <| _, _ |> _ _ _ |- _ => apply beside_goes in H
  end.

(* The converse: proves [goes] of a composite term from hypotheses on the parts that have gates. *)
Ltac put_together :=
  eapply goes_equal; [
    repeat (cbn [fst snd pass meaning aside middle]; lazymatch goal with
      | |- goes (_ -o- _) _ _ _ => eapply goes_serial
      | |- goes <| _, _ |> _ _ _ => eapply goes_beside
      | |- _ => eassumption || apply goes_pass
      end)
  | try reflexivity | try reflexivity].
