(* The meaning of a graph. A valuation gives each of its literals a truth value; as the graph grows, so does the
   valuation, and a fresh variable can be given whichever value the run in question calls for. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Graph Checker.Literals.
Import ListNotations.
Local Open Scope N_scope.

Arguments neg : simpl never.
Arguments plain : simpl never.

Definition valuation := int -> option bool.

Definition extends (v w : valuation) : Prop := forall x b, v x = Some b -> w x = Some b.

Lemma extends_refl v : extends v v.
Proof. now intros x b. Qed.

Lemma extends_trans u v w : extends u v -> extends v w -> extends u w.
Proof. unfold extends. auto. Qed.

#[export] Hint Resolve extends_refl : core.

Definition conjoins (v : valuation) (x0 x1 x : int) : Prop :=
  exists a b, v x0 = Some a /\ v x1 = Some b /\ v x = Some (a && b).

Fixpoint chain_right (v : valuation) (chain : vertex) : Prop :=
  match chain with NoAnd => True | AndOf x0 x1 x rest => conjoins v x0 x1 x /\ chain_right v rest end.

Definition satisfies (v : valuation) (clause : list int) : Prop := exists x, In x clause /\ v x = Some true.

Record models (v : valuation) (g : graph) : Prop := {
  zero_false : v 0%uint63 = Some false;
  negation : forall x b, v x = Some b -> v (neg x) = Some (negb b);
  domain : forall x, v x <> None <-> num x < num (top g);
  top_plain : plain (top g) = true;
  top_small : num (top g) <= 2147483648;
  vertices_right : forall n x0 x1 x rest, get (vertices g) n = AndOf x0 x1 x rest ->
    (x >> 1 = n)%uint63 /\ plain x = true /\ conjoins v x0 x1 x;
  chains_right : forall n, chain_right v (get (vertices g) n);
  lemmas_right : forall n, satisfies v (get (lemma_table g) n)
}.
Arguments zero_false {v g}.
Arguments negation {v g}.
Arguments domain {v g}.

(* Some extension of [v] models [g] and has the property. *)
Definition grows (v : valuation) (g : graph) (property : valuation -> Prop) : Prop :=
  exists w, extends v w /\ models w g /\ property w.

Lemma grows_here v g (property : valuation -> Prop) : models v g -> property v -> grows v g property.
Proof. exists v. auto. Qed.

Lemma grows_then v g g' (first second : valuation -> Prop) : grows v g first ->
  (forall w, extends v w -> models w g -> first w -> grows w g' second) -> grows v g' second.
Proof.
  intros (w & Hw & Hg & Hfirst) Hnext. destruct (Hnext w Hw Hg Hfirst) as (u & Hu & Hrest).
  exists u. eauto using extends_trans.
Qed.

(* Passes on to the valuation [w] that a lemma about [grows] provides. *)
Tactic Notation "grow" uconstr(lemma) "as" ident(w) ident(Hextends) ident(Hmodels) simple_intropattern(Hproperty) :=
  eapply grows_then; [eapply lemma; solve [eauto]|cbv beta; intros w Hextends Hmodels Hproperty].

Lemma one_true {v g} : models v g -> v 1%uint63 = Some true.
Proof. intros Hg. exact (negation Hg _ _ (zero_false Hg)). Qed.

Lemma literal_small {v g} x b : models v g -> v x = Some b -> num x < 2147483648.
Proof.
  intros Hg Hx. pose proof (top_small _ _ Hg). enough (num x < num (top g)) by lia. apply (domain Hg). congruence.
Qed.

Lemma check_literal_sound {v g} x u : models v g -> check_literal g x = Ok u -> exists b, v x = Some b.
Proof.
  unfold check_literal. intros Hg H. destruct (lessP x (top g)) as [Hless|]; [|discriminate].
  apply (domain Hg) in Hless. destruct (v x); [eauto|easy].
Qed.

Lemma empty_graph_model nodes : exists v, models v (empty_graph nodes).
Proof.
  exists (fun x => if (x =? 0)%uint63 then Some false else if (x =? 1)%uint63 then Some true else None).
  split; cbn [empty_graph top vertices buckets lemma_table]; intros *; rewrite ?get_new; try easy.
  - destruct (sameP x 0) as [->|_]; [|destruct (sameP x 1) as [->|_]]; now intros [= <-].
  - rewrite <- !num_eqb. change (num 2) with 2. change (num 1) with 1. rewrite num_0.
    destruct (N.eqb_spec (num x) 0), (N.eqb_spec (num x) 1); split; easy || lia.
  - exists 1%uint63. cbn. auto.
Qed.

Lemma copy_graph_sound space v g : models v g -> models v (copy_graph space g).
Proof. intros Hg. split; apply Hg. Qed.

(** * New vertices *)

Lemma conjoins_extends v w x0 x1 x : extends v w -> conjoins v x0 x1 x -> conjoins w x0 x1 x.
Proof. intros Hw (a & b & Ha & Hb & Hx). exists a, b. auto. Qed.

Lemma fresh_sound b v g g' x : fresh g = Ok (g', x) -> models v g -> grows v g' (fun w => w x = Some b).
Proof.
  unfold fresh, has_room. intros H Hg. destruct (lessP (top g) 2147483646) as [Hroom|]; [|discriminate].
  injection H as <- <-. change (num 2147483646) with 2147483646 in Hroom.
  assert (Htop : num (top g + 2) = num (top g) + 2) by (apply (num_add _ 2); change (num 2) with 2; lia).
  pose proof (literal_parts (top g)) as Heven. pose proof (num_neg (top g)) as Hodd. rewrite (top_plain _ _ Hg) in *.
  set (w := fun x => if (x =? top g)%uint63 then Some b else if (x =? neg (top g))%uint63 then Some (negb b) else v x).
  assert (Hw : extends v w).
  { intros x a Hx. assert (num x < num (top g)) by (apply (domain Hg); congruence).
    unfold w. destruct (sameP x (top g)) as [->|_]; [lia|].
    destruct (sameP x (neg (top g))) as [->|_]; [lia|exact Hx]. }
  assert (Hnew : w (top g) = Some b) by (unfold w; now rewrite eqb_refl).
  exists w. split; [exact Hw|]. split; [|exact Hnew]. split; cbn [top vertices buckets lemma_table].
  - apply Hw, Hg.
  - intros x a. unfold w at 1. destruct (sameP x (top g)) as [->|_]; [|destruct (sameP x (neg (top g))) as [->|_]].
    + intros [= <-]. unfold w. now rewrite eqb_refl, (eqb_false_complete _ _ (neg_differs _)).
    + intros [= <-]. now rewrite neg_neg, negb_involutive.
    + intros Hx. now apply Hw, Hg.
  - intros x. unfold w. rewrite <- !num_eqb, Htop.
    destruct (N.eqb_spec (num x) (num (top g))); [|destruct (N.eqb_spec (num x) (num (neg (top g))))];
      [split; [lia|easy]..|rewrite (domain Hg); lia].
  - pose proof (literal_parts (top g + 2)). destruct (plain (top g + 2)); [reflexivity|lia].
  - lia.
  - intros n x0 x1 x rest (Hn & Hplain & Hand)%(vertices_right _ _ Hg). eauto using conjoins_extends.
  - intros n. generalize (chains_right _ _ Hg n).
    induction (get (vertices g) n); cbn; intuition eauto using conjoins_extends.
  - intros n. destruct (lemmas_right _ _ Hg n) as (x & Hin & Hx). exists x. auto.
Qed.

Lemma new_and_sound v g x y a b bucket head g' z :
  new_and g x y bucket (get (vertices g) head) = Ok (g', z) -> models v g ->
  v x = Some a -> v y = Some b -> grows v g' (fun w => w z = Some (a && b)).
Proof.
  unfold new_and. intros H Hg Hx Hy. required H as Hroom. injection H as <- <-.
  edestruct (fresh_sound (a && b) v g) as (w & Hw & Hfresh & Hz); [unfold fresh; now rewrite Hroom|exact Hg|].
  assert (Hand : conjoins w x y (top g)) by (exists a, b; auto).
  exists w. split; [exact Hw|]. split; [|exact Hz]. split; try apply Hfresh; cbn [vertices buckets]; intros n;
    rewrite ?get_put.
  - destruct (sameP (top g >> 1) n) as [<-|_]; [|apply Hfresh]. intros x0 x1 z rest [= <- <- <- _].
    now rewrite (top_plain _ _ Hg).
  - pose proof (chains_right _ _ Hfresh) as Hbuckets. destruct (_ =? n)%uint63; cbn; auto.
Qed.

(** * The rules *)

Lemma search_sound v chain x y :
  chain_right v chain -> search chain x y <> 0%uint63 -> conjoins v x y (search chain x y).
Proof.
  induction chain as [|x0 x1 z rest IH]; cbn; [easy|]. intros [Hhead Hrest].
  destruct (sameP x0 x) as [->|], (sameP x1 y) as [->|]; cbn; auto.
Qed.

Lemma under_sound {v g} x a x0 x1 z rest : models v g -> v x = Some a -> under g x = AndOf x0 x1 z rest ->
  exists a0 a1, v x0 = Some a0 /\ v x1 = Some a1 /\ a = if plain x then a0 && a1 else negb (a0 && a1).
Proof.
  intros Hg Hx (Hvertex & Hplain & a0 & a1 & H0 & H1 & Hz)%(vertices_right _ _ Hg). exists a0, a1. repeat split; auto.
  rewrite (same_vertex x z) in Hx by auto. destruct (plain x); [|apply (negation Hg) in Hz]; congruence.
Qed.

(* Literals that are the same have the same value. *)
Lemma same_literal (v : valuation) x y a b :
  v x = Some a -> v y = Some b -> implb (x =? y)%uint63 (Bool.eqb a b) = true.
Proof. intros Hx Hy. destruct (sameP x y) as [<-|]; [|reflexivity]. apply eqb_true_iff. congruence. Qed.

(* Splits on the comparison of two literals, and keeps what it says about their values. *)
Ltac compare_literals Hx Hy :=
  let Hsame := fresh "Hsame" in
  pose proof (same_literal _ _ _ _ _ Hx Hy) as Hsame;
  match type of Hsame with implb ?test _ = true => destruct test; [try discriminate Hsame|]; clear Hsame end.

Lemma rewrite_both_sound v g x x0 x1 y y0 y1 a0 a1 b0 b1 z : models v g ->
  let a := if plain x then a0 && a1 else negb (a0 && a1) in
  let b := if plain y then b0 && b1 else negb (b0 && b1) in
  v x = Some a -> v x0 = Some a0 -> v x1 = Some a1 -> v y = Some b -> v y0 = Some b0 -> v y1 = Some b1 ->
  rewrite_both x x0 x1 y y0 y1 = Some z -> v z = Some (a && b).
Proof.
  cbv zeta. intros Hg Hx Hx0 Hx1 Hy Hy0 Hy1. unfold rewrite_both.
  pose proof (negation Hg _ _ Hy0) as Hnot_y0. pose proof (negation Hg _ _ Hy1) as Hnot_y1.
  pose proof (negation Hg _ _ Hx0) as Hnot_x0. pose proof (negation Hg _ _ Hx1) as Hnot_x1.
  pose proof (zero_false Hg) as Hzero.
  destruct a0, a1, b0, b1;
    compare_literals Hx0 Hnot_y0; compare_literals Hx0 Hnot_y1; compare_literals Hx1 Hnot_y0;
      compare_literals Hx1 Hnot_y1;
    destruct (plain x), (plain y); cbn [orb andb]; rewrite ?andb_false_r; try discriminate;
      try (intros [= <-]; assumption);
    compare_literals Hx0 Hy0; compare_literals Hx0 Hy1; compare_literals Hx1 Hy0; compare_literals Hx1 Hy1;
    intros [= <-]; assumption.
Qed.

Lemma two_level_sound v g x y a b z :
  models v g -> v x = Some a -> v y = Some b -> two_level g x y = Some z -> v z = Some (a && b).
Proof.
  intros Hg Hx Hy. unfold two_level. destruct (under g y) as [|y0 y1 ? ?] eqn:Hunder_y; [discriminate|].
  destruct (under_sound _ _ _ _ _ _ Hg Hy Hunder_y) as (b0 & b1 & Hy0 & Hy1 & ->).
  pose proof (negation Hg _ _ Hy0) as Hnot_y0. pose proof (negation Hg _ _ Hy1) as Hnot_y1.
  pose proof (zero_false Hg) as Hzero.
  destruct (plain y && _) eqn:Hrule3; [|destruct ((x =? neg y0)%uint63 || _) eqn:Hrule4].
  - intros [= <-].
    destruct (plain y), a, b0, b1; try assumption; compare_literals Hx Hy0; compare_literals Hx Hy1; discriminate.
  - intros [= <-].
    destruct (plain y), a, b0, b1; try assumption; compare_literals Hx Hnot_y0; compare_literals Hx Hnot_y1;
      discriminate.
  - destruct (under g x) as [|x0 x1 ? ?] eqn:Hunder_x; [discriminate|].
    destruct (under_sound _ _ _ _ _ _ Hg Hx Hunder_x) as (a0 & a1 & Hx0 & Hx1 & ->). now apply (rewrite_both_sound v g).
Qed.

Lemma and_sorted_sound v g x y a b g' z : and_sorted g x y = Ok (g', z) -> models v g ->
  v x = Some a -> v y = Some b -> grows v g' (fun w => w z = Some (a && b)).
Proof.
  unfold and_sorted. intros H Hg Hx Hy.
  pose proof (zero_false Hg) as Hzero. pose proof (one_true Hg) as Hone. pose proof (negation Hg _ _ Hy) as Hnot_y.
  destruct ((x =? 0)%uint63 || _) eqn:Hrule1; [|destruct ((x =? 1)%uint63 || _) eqn:Hrule2].
  - injection H as <- <-. apply grows_here; [exact Hg|].
    destruct a, b; try assumption. compare_literals Hx Hzero; compare_literals Hx Hnot_y; discriminate.
  - injection H as <- <-. apply grows_here; [exact Hg|].
    destruct a, b; try assumption. compare_literals Hx Hone; compare_literals Hx Hy; discriminate.
  - destruct (sameP (search (get (vertices g) (Sheet.entry (buckets g) (bucket_of g x y))) x y) 0) as [_|Hfound].
    + destruct (two_level g x y) eqn:Hrules; [|eapply new_and_sound; eassumption].
      injection H as <- <-. eauto using grows_here, two_level_sound.
    + injection H as <- <-. apply grows_here; [exact Hg|].
      apply (search_sound v) in Hfound as (a' & b' & Ha & Hb & Hz); [congruence|apply Hg].
Qed.

Lemma make_and_sound v g x y a b g' z : make_and g x y = Ok (g', z) -> models v g ->
  v x = Some a -> v y = Some b -> grows v g' (fun w => w z = Some (a && b)).
Proof. unfold make_and. destruct (x <=? y)%uint63; [|rewrite andb_comm]; eauto using and_sorted_sound. Qed.

Lemma make_or_sound v g x y a b g' z : make_or g x y = Ok (g', z) -> models v g ->
  v x = Some a -> v y = Some b -> grows v g' (fun w => w z = Some (a || b)).
Proof.
  unfold make_or. intros H Hg Hx Hy. apply (negation Hg) in Hx, Hy. passed H as [g1 nor] Hnor. injection H as <- <-.
  grow make_and_sound as w Hw Hg1 Hz. apply grows_here; [exact Hg1|]. rewrite (negation Hg1 _ _ Hz). now destruct a, b.
Qed.

Lemma add_lemma_sound v g clause : models v g -> satisfies v clause -> models v (add_lemma g clause).
Proof.
  intros Hg Hclause. split; try apply Hg. intros n. cbn [add_lemma lemma_table]. rewrite get_put.
  destruct (_ =? n)%uint63; [exact Hclause|apply Hg].
Qed.

(** * Lists *)

(* The literals stand for the elements' truth values. *)
Definition denote {A} (v : valuation) (truth : A -> bool) : list A -> list int -> Prop :=
  Forall2 (fun a x => v x = Some (truth a)).

Lemma denote_extends {A} v w (truth : A -> bool) l xs : extends v w -> denote v truth l xs -> denote w truth l xs.
Proof. intros Hw Hall. apply (Forall2_weaken _ _ _ _ Hall). auto. Qed.

Lemma traverse_grows {A B} (R : valuation -> A -> B -> Prop) (f : graph -> A -> result (graph * B)) l :
  forall v g g' xs,
  traverse f l g = Ok (g', xs) -> models v g -> (forall w u a x, extends w u -> R w a x -> R u a x) ->
  (forall w g a g' x, In a l -> f g a = Ok (g', x) -> extends v w -> models w g -> grows w g' (fun u => R u a x)) ->
  grows v g' (fun w => Forall2 (R w) l xs).
Proof.
  induction l as [|a l IH]; intros v g g' xs H Hg Hstays Heach.
  - injection H as <- <-. apply grows_here; [exact Hg|constructor].
  - rewrite traverse_cons in H. passed H as [g1 x] Hhead. passed H as [g2 rest] Hrest. injection H as <- <-.
    eapply grows_then; [apply (Heach v g a); eauto with datatypes|]. intros w Hw Hg1 Hx.
    eapply grows_then; [apply (IH w _ _ _ Hrest Hg1 Hstays); eauto using extends_trans with datatypes|].
    intros u Hu Hg2 Hall. apply grows_here; [exact Hg2|]. constructor; eauto.
Qed.

Lemma traverse_sound {A} (truth : A -> bool) (f : graph -> A -> result (graph * int)) l v g g' xs :
  traverse f l g = Ok (g', xs) -> models v g ->
  (forall w g a g' x, In a l -> f g a = Ok (g', x) -> extends v w -> models w g ->
      grows w g' (fun u => u x = Some (truth a))) ->
  grows v g' (fun w => denote w truth l xs).
Proof. intros H Hg. apply (traverse_grows (fun u a x => u x = Some (truth a)) _ _ _ _ _ _ H Hg). auto. Qed.

Lemma fresh_for_sound {A} (truth : A -> bool) l v g g' xs :
  fresh_for l g = Ok (g', xs) -> models v g -> grows v g' (fun w => denote w truth l xs).
Proof. intros H Hg. apply (traverse_sound _ _ _ _ _ _ _ H Hg). eauto using fresh_sound. Qed.
