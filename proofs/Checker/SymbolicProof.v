(* A symbolic cycle covers the signals of the cycle that it stands for. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Sheet Checker.Result Checker.Program Checker.ProgramProof
  Checker.Evaluation Checker.Graph Checker.Literals Checker.GraphProof Checker.Lrat Checker.LratProof Checker.Symbolic
  Checker.Bursts.
Import ListNotations.
Local Open Scope N_scope.

Arguments pack : simpl never.
Arguments low : simpl never.
Arguments high : simpl never.

(** * Values *)

(* The signal is 1 if [surely] holds, and 0 unless [maybe] does. *)
Definition bounds (surely maybe : bool) (x : signal) : bool :=
  match x with Zero => negb surely | One => maybe | Glitch => negb surely && maybe end.

Definition covers (v : valuation) (value : int) (x : signal) : Prop :=
  exists surely maybe, v (low value) = Some surely /\ v (high value) = Some maybe /\ bounds surely maybe x = true.

Lemma covers_extends v w value x : extends v w -> covers v value x -> covers w value x.
Proof. intros Hw (a & b & Ha & Hb & Hbounds). exists a, b. auto. Qed.

Lemma covers_pack {v g} y z a b x :
  models v g -> v y = Some a -> v z = Some b -> bounds a b x = true -> covers v (pack y z) x.
Proof. intros Hg Hy Hz Hbounds. exists a, b. destruct (unpack y z) as [-> ->]; eauto using literal_small. Qed.

Lemma covers_exactly {v g} y b : models v g -> v y = Some b -> covers v (exactly y) (of_bool b).
Proof. intros Hg Hy. apply (covers_pack _ _ b b _ Hg Hy Hy). now destruct b. Qed.

Lemma literal_of_bool_sound {v g} b : models v g -> v (literal_of_bool b) = Some b.
Proof. intros Hg. destruct b; [exact (one_true Hg)|apply Hg]. Qed.

Lemma covers_bool {v g} b : models v g -> covers v (value_of_bool b) (of_bool b).
Proof. intros Hg. exact (covers_exactly _ _ Hg (literal_of_bool_sound b Hg)). Qed.

Lemma covers_invert {v g} value x : models v g -> covers v value x -> covers v (invert value) (not3 x).
Proof.
  intros Hg (a & b & Ha%(negation Hg) & Hb%(negation Hg) & Hbounds). apply (covers_pack _ _ _ _ _ Hg Hb Ha).
  now destruct a, b, x.
Qed.

Lemma covers_exact v value x :
  covers v value x -> is_exact value = true -> exists b, v (low value) = Some b /\ x = of_bool b.
Proof.
  intros (a & b & Ha & Hb & Hbounds) Hexact%eqb_correct. exists a. split; [exact Ha|].
  assert (b = a) as -> by congruence. now destruct a, x.
Qed.

Lemma same_literals v value x y : is_exact value = true -> covers v value x -> covers v value y -> x = y.
Proof. intros Hexact (a & Ha & ->)%covers_exact (b & Hb & ->)%covers_exact; congruence. Qed.

Lemma exact_literal_sound v value x y :
  exact_literal value = Ok y -> covers v value x -> exists b, v y = Some b /\ x = of_bool b.
Proof. unfold exact_literal. intros H Hcovers. required H as Hexact. injection H as <-. now apply covers_exact. Qed.

Lemma on_rails_sound make (op : bool -> bool -> bool) (op3 : signal -> signal -> signal) v g left right x y g' value :
  on_rails make g left right = Ok (g', value) ->
  (forall v g x y a b g' z, make g x y = Ok (g', z) -> models v g -> v x = Some a -> v y = Some b ->
     grows v g' (fun w => w z = Some (op a b))) ->
  (forall a a' b b', bounds a a' x = true -> bounds b b' y = true -> bounds (op a b) (op a' b') (op3 x y) = true) ->
  models v g -> covers v left x -> covers v right y -> grows v g' (fun w => covers w value (op3 x y)).
Proof.
  unfold on_rails. intros H Hmake Hmonotone Hg (a & a' & Ha & Ha' & Hx) (b & b' & Hb & Hb' & Hy).
  passed H as [g1 z] Hlow. grow Hmake as w Hw Hg1 Hz. destruct (is_exact left && is_exact right) eqn:Hexact.
  - injection H as <- <-. apply andb_prop in Hexact as [Hleft%eqb_correct Hright%eqb_correct].
    assert (a' = a /\ b' = b) as [-> ->] by (split; congruence).
    apply (grows_here _ _ _ Hg1), (covers_pack _ _ _ _ _ Hg1 Hz Hz). auto.
  - passed H as [g2 z'] Hhigh. injection H as <- <-. grow (Hmake w g1 (high left)) as u Hu Hg2 Hz'.
    apply (grows_here _ _ _ Hg2), (covers_pack _ _ _ _ _ Hg2 (Hu _ _ Hz) Hz'). auto.
Qed.

Lemma covers_constant {v g} b x : models v g -> covers v (value_of_bool b) x -> x = of_bool b.
Proof.
  intros Hg (a & Ha & ->)%covers_exact; [|now destruct b].
  replace (low _) with (literal_of_bool b) in Ha by now destruct b. rewrite (literal_of_bool_sound b Hg) in Ha.
  congruence.
Qed.

(* [b] is the operand that decides the gate. *)
Lemma shortcut_sound {v g} (b : bool) left right x y : models v g -> covers v left x -> covers v right y ->
  let value := shortcut (value_of_bool b) (value_of_bool (negb b)) left right in
  value <> undecided -> covers v value (if b then or3 x y else and3 x y).
Proof.
  intros Hg Hx Hy. unfold shortcut. pose proof (covers_bool b Hg) as Hwins.
  destruct (sameP left (value_of_bool (negb b))) as [->|_];
    [apply (covers_constant _ _ Hg) in Hx as ->; now destruct b, y|].
  destruct (sameP right (value_of_bool (negb b))) as [->|_];
    [apply (covers_constant _ _ Hg) in Hy as ->; now destruct b, x|].
  destruct (sameP left right) as [<-|_]; [now destruct b, x, y|].
  destruct (sameP left (value_of_bool b)) as [->|_]; [apply (covers_constant _ _ Hg) in Hx as ->; now destruct b|].
  destruct (sameP right (value_of_bool b)) as [->|_]; [|easy]. apply (covers_constant _ _ Hg) in Hy as ->.
  now destruct b, x.
Qed.

Lemma in_targets p nodes n :
  In n nodes -> in_group (Some (targets_of p nodes)) n = true /\ num (lowest (targets_of p nodes)) <= num n.
Proof.
  cbn [in_group targets_of lowest marks]. induction nodes as [|last nodes IH] using rev_ind; [easy|].
  rewrite !fold_left_app, in_app_iff. cbn [fold_left In]. rewrite entry_with_entry.
  set (least := fold_left _ nodes (node_count p)) in *.
  destruct (lessP last least), (sameP last n) as [<-|]; intuition lia.
Qed.

Lemma latch_value_sound v g value x choice g' y : latch_value g value = Ok (g', y) -> models v g -> covers v value x ->
  grows v g' (fun w => w y = Some (latch x choice)).
Proof.
  unfold latch_value. intros H Hg Hcovers. destruct (is_exact value) eqn:Hexact.
  - injection H as <- <-. destruct (covers_exact _ _ _ Hcovers Hexact) as (b & Hb & ->).
    apply grows_here; now destruct b.
  - destruct Hcovers as (a & b & Ha & Hb & Hbounds). passed H as [g1 z] Hfresh. passed H as [g2 z'] Hand.
    grow (fresh_sound (latch x choice)) as v1 Hv1 Hg1 Hz. grow make_and_sound as v2 Hv2 Hg2 Hz'.
    replace (latch x choice) with (a || b && latch x choice) by now destruct a, b, x.
    eapply make_or_sound; eauto.
Qed.

(* The values cover the elements' bits. *)
Definition cover_bits {A} (v : valuation) (truth : A -> bool) : list A -> list int -> Prop :=
  Forall2 (fun a value => covers v value (of_bool (truth a))).

Lemma cover_bits_extends {A} v w (truth : A -> bool) l xs :
  extends v w -> cover_bits v truth l xs -> cover_bits w truth l xs.
Proof. intros Hw Hall. apply (Forall2_weaken _ _ _ _ Hall). eauto using covers_extends. Qed.

Lemma cover_bits_exactly {A v g} (truth : A -> bool) l xs :
  models v g -> denote v truth l xs -> cover_bits v truth l (tail_map exactly xs).
Proof. intros Hg. rewrite tail_map_eq. induction 1; constructor; eauto using covers_exactly. Qed.

Lemma fresh_values_sound {A} (truth : A -> bool) l v g g' xs :
  fresh_values l g = Ok (g', xs) -> models v g -> grows v g' (fun w => cover_bits w truth l xs).
Proof.
  unfold fresh_values. intros H Hg. passed H as [g1 literals] Hfresh. injection H as <- <-.
  grow (fresh_for_sound truth) as w Hw Hg1 Hall. eauto using grows_here, cover_bits_exactly.
Qed.

Definition cell_bit (q : state) (x : cell) : bool := q (num (cell_node x)).
Definition input_bit (e : event) (n : int) : bool := inputs e (num n).

(** * Cycles *)

(* The symbolic cycle stands for the one that starts in state [q] and meets the event [e]. *)
Record tracks (m : model) (c : circuit) (q : state) (e : burst) (v : valuation) (now : cycle) : Prop := {
  graph_modelled : models v (graph_of now);
  values_covered : evaluated c q e (signals m c q e) entry (covers v) (node_values now) (cursor now);
  remaining_listed : listing c (cursor now) (remaining now)
}.
Arguments graph_modelled {m c q e v now}.

Definition finished (c : circuit) (now : cycle) : Prop := num (cursor now) = size c.

Lemma sheets_write : writes entry with_entry.
Proof. exact entry_with_entry. Qed.

Lemma evaluated_extends m c q (e : burst) v w t n :
  extends v w -> evaluated c q e (signals m c q e) entry (covers v) t n ->
  evaluated c q e (signals m c q e) entry (covers w) t n.
Proof. intros Hw Hsofar i Hi. destruct (Hsofar i Hi). split; eauto using covers_extends. Qed.

Section Cycle.
Context {m c p} (Hp : compiled m c p) {q : state} {e : burst}.
Notation tracks := (tracks m c q e).
Notation actual := (signals m c q e).

Lemma enter_tracks v g state ins t : models v g ->
  cover_bits v (cell_bit q) (cells p) state -> cover_bits v (input_bit e) (input_list p) ins ->
  tracks v (enter p g state ins t).
Proof.
  intros Hg Hstate Hinputs. split; [exact Hg| |apply Hp].
  apply (leaves_loaded Hp); [exact entry_with_entry|eauto using covers_bool|assumption..].
Qed.

Lemma with_graph_tracks v now g : tracks v now -> models v g -> tracks v (with_graph now g).
Proof. intros [] Hg. now split. Qed.

Lemma operation_value_sound v g t n op g' value : operation_value g t n op = Ok (g', value) -> models v g ->
  evaluated c q e (signals m c q e) entry (covers v) t n -> num n < size c -> describes op (gate_at c (num n)) ->
  grows v g' (fun w => covers w value (unstruck m c q e (num n))).
Proof.
  intros H Hg Hsofar Hinside Hop. pose proof (evaluated_operands Hp _ _ _ Hsofar Hinside Hop) as Hoperands.
  destruct op; cbn [operation_value] in *.
  1, 2: injection H as <- <-; now apply grows_here.
  - destruct Hoperands as (x & Hx & ->). injection H as <- <-. eauto using grows_here, covers_invert.
  - destruct Hoperands as (x & y & Hx & Hy & ->).
    apply (on_rails_sound _ andb and3 _ _ _ _ _ _ _ _ H make_and_sound); auto.
    now intros [] [] [] []; destruct x, y.
  - destruct Hoperands as (x & y & Hx & Hy & ->).
    apply (on_rails_sound _ orb or3 _ _ _ _ _ _ _ _ H make_or_sound); auto.
    now intros [] [] [] []; destruct x, y.
Qed.

Lemma plain_value_sound v g t n op : plain_value t n op <> undecided -> models v g ->
  evaluated c q e (signals m c q e) entry (covers v) t n -> num n < size c -> describes op (gate_at c (num n)) ->
  covers v (plain_value t n op) (unstruck m c q e (num n)).
Proof.
  intros H Hg Hsofar Hinside Hop. pose proof (evaluated_operands Hp _ _ _ Hsofar Hinside Hop) as Hoperands.
  destruct op; cbn [plain_value] in *; try exact Hoperands.
  - destruct Hoperands as (x & Hx & ->). eauto using covers_invert.
  - destruct Hoperands as (x & y & Hx & Hy & ->). exact (shortcut_sound false _ _ _ _ Hg Hx Hy H).
  - destruct Hoperands as (x & y & Hx & Hy & ->). exact (shortcut_sound true _ _ _ _ Hg Hx Hy H).
Qed.

Section Advance.
(* [noted v n s]: the notes [s] are right when the cursor is at node [n]. *)
Context {notes : Type} (noted : valuation -> N -> notes -> Prop).
Variables (group : option targets) (hit : graph -> notes -> int -> result (graph * (notes * int))).
Hypothesis Hnotes_extend : forall v w n s, extends v w -> noted v n s -> noted w n s.
Hypothesis Hunmarked :
  forall v n s, in_group group n = false -> noted v (num n) s -> ~ In (num n) (hits e) /\ noted v (num n + 1) s.
Hypothesis Hmarked : forall v g n s value g' s' value', hit g s value = Ok (g', (s', value')) ->
  in_group group n = true -> num n < size c -> models v g -> noted v (num n) s ->
  covers v value (unstruck m c q e (num n)) ->
  grows v g' (fun w => noted w (num n + 1) s' /\ covers w value' (actual (num n))).

Lemma advance_sound stop now s v next s' :
  advance group hit stop now s = Ok (next, s') -> tracks v now -> noted v (num (cursor now)) s ->
  grows v (graph_of next) (fun w => tracks w next /\ noted w (num (cursor next)) s' /\
    (stop = node_count p -> finished c next)).
Proof.
  unfold advance, finished. destruct now as [g t n ops]. intros H [Hg Hsofar Hlisting].
  cbn in H, Hg, Hsofar, Hlisting |- *. revert v g t n s H Hg Hsofar Hlisting.
  induction ops as [|op ops IH]; intros v g t n s H Hg Hsofar Hlisting Hnotes; cbn [advance_from] in H.
  - injection H as <- <-. apply grows_here; [exact Hg|]. now split.
  - pose proof Hlisting as (Hinside & Hsucc & Hop & Hrest). destruct (lessP n stop) as [_|Hstop].
    2: { injection H as <- <-. apply grows_here; [exact Hg|]. split; [now split|]. split; [exact Hnotes|].
         intros ->. now rewrite (node_count_eq Hp) in Hstop. }
    destruct (sameP (if in_group group n then undecided else plain_value t n op) undecided) as [_|Hplain].
    2: { destruct (in_group group n) eqn:Hmark; [easy|]. destruct (Hunmarked _ _ _ Hmark Hnotes) as [Hspared Hmore].
         apply (IH _ _ _ _ _ H); rewrite ?Hsucc; try assumption. apply evaluated_step; auto using sheets_write.
         rewrite (spared_value Hp) by assumption. eauto using plain_value_sound. }
    passed H as [g1 value] Hvalue. grow operation_value_sound as w Hw Hg1 Hcovers.
    apply (evaluated_extends _ _ _ _ _ _ _ _ Hw) in Hsofar. apply (Hnotes_extend _ _ _ _ Hw) in Hnotes.
    destruct (in_group group n) eqn:Hmark.
    + passed H as [g2 [s2 value2]] Hhit. grow Hmarked as u Hu Hg2 [Hnotes2 Hcovers2].
      apply (IH _ _ _ _ _ H); rewrite ?Hsucc; try assumption.
      apply evaluated_step; eauto using sheets_write, evaluated_extends.
    + destruct (Hunmarked _ _ _ Hmark Hnotes) as [Hspared Hnotes2].
      rewrite <- (spared_value Hp) in Hcovers by assumption. apply (IH _ _ _ _ _ H); rewrite ?Hsucc; try assumption.
      apply evaluated_step; auto using sheets_write.
Qed.

End Advance.

Lemma finished_value v now n :
  tracks v now -> finished c now -> num n < size c -> covers v (entry (node_values now) n) (actual (num n)).
Proof. intros Htracks Hfinished Hinside. apply Htracks; [|rewrite Hfinished]; assumption. Qed.

Lemma latch_cells_sound v now g' next : latch_cells p now = Ok (g', next) -> tracks v now -> finished c now ->
  grows v g' (fun w => denote w (cell_bit (next_state c e actual)) (cells p) next).
Proof.
  intros H Htracks Hfinished. apply (traverse_sound _ _ _ _ _ _ _ H (graph_modelled Htracks)).
  intros w g x g1 y Hin Hlatch Hw Hg. unfold cell_bit. rewrite (cell_latches Hp) by assumption.
  apply (latch_value_sound _ _ _ _ _ _ _ Hlatch Hg), (covers_extends _ _ _ _ Hw), finished_value; try assumption.
  now apply (cell_inside Hp).
Qed.

Lemma check_bad_sound v now u : check_bad p now = Ok u -> tracks v now -> finished c now -> actual (bad c) = Zero.
Proof.
  unfold check_bad. intros H Htracks Hfinished. required H as Hzero. apply eqb_correct in Hzero.
  pose proof (finished_value _ _ _ Htracks Hfinished (bad_node_inside Hp)) as Hcovers.
  rewrite Hzero, (bad_node_eq Hp) in Hcovers. apply covers_exact in Hcovers as (b & Hb & ->); [|reflexivity].
  change (low 0) with 0%uint63 in Hb. rewrite (zero_false (graph_modelled Htracks)) in Hb. now injection Hb as <-.
Qed.

Lemma leaf_value v now n : tracks v now -> hits e = [] -> num n < size c -> is_leaf (gate_at c (num n)) = true ->
  covers v (entry (node_values now) n) (actual (num n)).
Proof.
  intros Htracks Hquiet Hinside Hleaf. destruct (N.lt_ge_cases (num n) (num (cursor now))); [now apply Htracks|].
  rewrite (spared_value Hp) by now rewrite ?Hquiet. now apply Htracks.
Qed.

Lemma cell_value v now x : tracks v now -> hits e = [] -> In x (cells p) ->
  covers v (entry (node_values now) (cell_node x)) (of_bool (cell_bit q x)).
Proof.
  intros Htracks Hquiet Hin. destruct (cell_inside Hp x Hin) as [Hinside _]. apply (in_cells Hp) in Hin.
  pose proof (leaf_value _ _ _ Htracks Hquiet Hinside) as Hcovers.
  rewrite (spared_value Hp) in Hcovers by now rewrite ?Hquiet.
  unfold before_fault in Hcovers. rewrite Hin in Hcovers. now apply Hcovers.
Qed.

Lemma value_of_sound v striking now n value : value_of p striking now n = Ok value -> tracks v now ->
  (striking = false -> hits e = []) ->
  covers v value (actual (num n)) /\ num n < size c /\ (num (cursor now) <= num n -> hits e = []).
Proof.
  unfold value_of. intros H Htracks Hquiet. required H as Hhas. injection H as <-.
  destruct (lessP n (cursor now)) as [Hpassed|_].
  - assert (Hinside : num n < size c).
    { pose proof (remaining_listed _ _ _ _ _ _ Htracks) as Hlisting. destruct (remaining now); cbn in Hlisting; lia. }
    split; [now apply Htracks|]. split; [exact Hinside|lia].
  - destruct striking; [discriminate|]. destruct (in_leaf_table Hp n Hhas). auto using leaf_value.
Qed.

Lemma merge_sound v striking now n y from_high to_low next : merge p striking now n y from_high to_low = Ok next ->
  tracks v now -> (striking = false -> hits e = []) -> tracks v next.
Proof.
  unfold merge. intros H Htracks Hquiet. pose proof (graph_modelled Htracks) as Hg.
  passed H as value Hvalue. passed H as u Hfrom_high. passed H as u' Hto_low. injection H as <-.
  destruct (value_of_sound _ _ _ _ _ Hvalue Htracks Hquiet) as ((a & b & Ha & Hb & Hbounds) & Hinside & Hahead).
  assert (Hcovers : covers v (exactly y) (actual (num n))).
  { assert (exists k, v y = Some k) as [k Hy].
    { unfold prove in Hfrom_high. passed Hfrom_high as checked Hliterals.
      apply (check_literal_sound y tt Hg), (check_all_ok _ _ _ Hliterals). cbn. auto. }
    apply (covers_pack _ _ _ _ _ Hg Hy Hy). pose proof (negation Hg _ _ Hy). apply (negation Hg) in Hb.
    apply (prove_sound Hg) in Hfrom_high as (z & [<-|[<-|[]]] & Hz), Hto_low as (z' & [<-|[<-|[]]] & Hz');
      destruct a, b, k; cbn in *; try congruence; now destruct (actual (num n)). }
  split; [exact Hg| |apply Htracks]. intros i Hi. cbn [node_values cursor]. rewrite entry_with_entry.
  destruct (sameP n i) as [<-|_]; [|now apply Htracks]. split; [auto|]. intros Hlater%Hahead _.
  now rewrite <- (spared_value Hp) by now rewrite ?Hlater.
Qed.

End Cycle.
