(* Each equation that the checker accepts holds in every model of the graph, and so does each lemma drawn from one. *)
From Coq Require Import Bool List ZArith Uint63 Lia.
From Ftx Require Import Checker.Words Checker.Tree Checker.Result Checker.Graph Checker.Literals Checker.GraphProof
  Checker.Lrat Checker.LratProof Checker.Polynomial Checker.PolynomialProof Checker.Evidence Checker.Algebra.
Import ListNotations.
Local Open Scope Z_scope.

Section Model.
Context {v : valuation}.

Definition is_true (x : int) : bool := match v x with Some b => b | None => false end.
Notation value := (value_at is_true).
Definition all_true : list int -> Prop := Forall (fun x => v x = Some true).
Definition all_zero (equations : tree polynomial) : Prop := forall n p, tree_find equations n = Some p -> value p = 0.

Lemma is_among_true given x : all_true given -> is_among x given = true -> v x = Some true.
Proof. induction 1 as [|y rest Hy _ IH]; cbn; [easy|]. now destruct (sameP x y) as [->|_]. Qed.

Section Given.
Context {g : graph} (Hg : models v g) {given : list int} (Hgiven : all_true given).

Lemma truth_within_sound depth : forall x a b, v x = Some a -> truth_within g given depth x = Some b -> a = b.
Proof.
  induction depth as [|depth IH]; intros x a b Hx; cbn [truth_within].
  all: destruct (is_among x given) eqn:Hplain; [apply (is_among_true _ _ Hgiven) in Hplain; congruence|].
  all: destruct (is_among (neg x) given) eqn:Hnegated;
    [apply (is_among_true _ _ Hgiven) in Hnegated; apply (negation Hg) in Hx; destruct a; cbn in Hx; congruence|].
  - discriminate.
  - destruct (under g x) as [|x0 x1 ? ?] eqn:Hunder; [discriminate|].
    destruct (under_sound _ _ _ _ _ _ Hg Hx Hunder) as (a0 & a1 & H0 & H1 & ->).
    destruct (truth_within g given depth x0) as [b0|] eqn:Hleft; [|discriminate]. apply (IH _ _ _ H0) in Hleft as <-.
    destruct a0; [|intros [= <-]; now destruct (plain x)].
    destruct (truth_within g given depth x1) as [b1|] eqn:Hright; [|discriminate]. apply (IH _ _ _ H1) in Hright as <-.
    now intros [= <-].
Qed.

Lemma truth_given_sound x b : truth_given g given x = Ok b -> v x = Some b.
Proof.
  unfold truth_given. intros H. passed H as u Hliteral. destruct (check_literal_sound _ _ Hg Hliteral) as [a Ha].
  destruct (truth_within _ _ _ x) eqn:Htruth; [|discriminate]. apply (truth_within_sound _ _ _ _ Ha) in Htruth.
  congruence.
Qed.

Lemma monomial_given_sound m b : monomial_given g given m = Ok b -> forallb is_true m = b.
Proof.
  induction m as [|x m IH]; cbn [monomial_given forallb]; intros H; [congruence|]. passed H as a Hx.
  unfold is_true at 1. rewrite (truth_given_sound _ _ Hx). destruct a; [auto|now injection H].
Qed.

Lemma value_given_sound p : forall z, value_given g given p = Ok z -> value p = z.
Proof.
  induction p as [|[c m] p IH]; cbn [value_given value_at]; intros z H; [congruence|]. passed H as b Hm.
  passed H as rest Hrest. injection H as <-. unfold term_value. cbn [fst snd].
  rewrite (monomial_given_sound _ _ Hm), (IH _ eq_refl). now destruct b.
Qed.

Lemma nothing_is_broken hint : is_broken g given hint <> true.
Proof.
  unfold is_broken. destruct (clause_at g hint) as [clause|] eqn:Hclause; [|discriminate].
  apply (clause_at_sound Hg) in Hclause as (x & Hin & Hx). rewrite forallb_forall. intros Hall. specialize (Hall x Hin).
  destruct (truth_given g given x) as [[|]|] eqn:Htruth; try discriminate. apply truth_given_sound in Htruth. congruence.
Qed.

End Given.

Lemma zero_in_all_cases_sound {g} hints p leaves : models v g ->
  forall given u, all_true given -> zero_in_all_cases g given leaves hints p = Ok u -> value p = 0.
Proof.
  intros Hg. induction leaves as [|x leaves IH]; cbn [zero_in_all_cases]; intros given u Hgiven H.
  - destruct (existsb _ hints) eqn:Hbroken.
    + now apply existsb_exists in Hbroken as (hint & _ & Hbroken%(nothing_is_broken Hg Hgiven)).
    + passed H as z Hvalue. required H as Hzero. apply (value_given_sound Hg Hgiven) in Hvalue. lia.
  - passed H as checked Hliteral. passed H as first Hfirst. destruct (check_literal_sound _ _ Hg Hliteral) as [[|] Hx].
    + revert Hfirst. apply IH. now constructor.
    + revert H. apply IH. constructor; [exact (negation Hg _ _ Hx)|exact Hgiven].
Qed.

Lemma equation_at_sound equations n p : all_zero equations -> equation_at equations n = Ok p -> value p = 0.
Proof. unfold equation_at. intros Hall. destruct (tree_find equations n) eqn:Hfound; intros [= <-]. eauto. Qed.

Lemma zero_as_sum_sound equations modulus p multiples u :
  all_zero equations -> zero_as_sum equations modulus p multiples = Ok u -> value p = 0.
Proof.
  unfold zero_as_sum. intros Hall H. passed H as sums Hsums. required H as Hrange. required H as Hdivisible.
  pose proof (value_between is_true p) as Hbetween. apply andb_prop in Hrange as [Hlow%Z.ltb_lt Hhigh%Z.ltb_lt].
  apply (fold_checked_keeps (fun sums => value (tally_total sums) = - value p)) in Hsums.
  - apply (value_divisible is_true) in Hdivisible as [times Htimes]; [|lia]. assert (times = 0) by nia. lia.
  - unfold add_multiple. intros before multiple after _ Hbefore Hadd. passed Hadd as q Hq. injection Hadd as <-.
    rewrite tally_product_value, (equation_at_sound _ _ _ Hall Hq). lia.
  - rewrite tally_product_value. unfold term_value. cbn [tally_total value_at term_value forallb fst snd]. lia.
Qed.

Lemma follows_from_sound {g} p clause u : models v g -> value p = 0 -> follows_from g p clause = Ok u ->
  satisfies v clause.
Proof.
  unfold follows_from. intros Hg Hzero H. passed H as checked Hliterals. passed H as z Hvalue. required H as Hnonzero.
  assert (Hcases : satisfies v clause \/ all_true (map neg clause)).
  { generalize (check_all_ok _ _ _ Hliterals). clear Hvalue Hliterals. unfold satisfies.
    induction clause as [|x rest IH]; intros Hall; [right; constructor|].
    destruct (check_literal_sound x tt Hg) as [[|] Hx]; [|left|destruct IH as [(y & Hin & Hy)|Hrest]];
      eauto with datatypes.
    right. constructor; [exact (negation Hg _ _ Hx)|exact Hrest]. }
  destruct Hcases as [Htrue|Hfalse]; [exact Htrue|].
  apply (value_given_sound Hg (Forall_cons _ (one_true Hg) Hfalse)) in Hvalue. now rewrite <- Hvalue, Hzero in Hnonzero.
Qed.

Definition calculation_right (c : calculation) : Prop := models v (lemmas_so_far c) /\ all_zero (equations_so_far c).

Lemma with_equation_right c p : calculation_right c -> value p = 0 -> calculation_right (with_equation c p).
Proof.
  intros [Hg Hall] Hzero. split; [exact Hg|]. intros n q. cbn [with_equation equations_so_far]. rewrite tree_find_add.
  destruct (_ =? n)%uint63; [now intros [= <-]|apply Hall].
Qed.

Lemma calculate_sound c s next : calculation_right c -> calculate c s = Ok next -> calculation_right next.
Proof.
  intros Hright H. pose proof Hright as [Hg Hall]. destruct s; cbn [calculate] in H.
  - passed H as u Hcases. injection H as <-. apply (with_equation_right _ _ Hright).
    exact (zero_in_all_cases_sound _ _ _ Hg _ _ (Forall_cons _ (one_true Hg) (Forall_nil _)) Hcases).
  - passed H as u Hsum. injection H as <-. eauto using with_equation_right, zero_as_sum_sound.
  - passed H as p Hp. passed H as u Hfollows. injection H as <-. split; [|exact Hall].
    apply (add_lemma_sound _ _ _ Hg), (follows_from_sound p _ u Hg); eauto using equation_at_sound.
Qed.

Theorem derive_by_algebra_sound {g} steps g' : models v g -> derive_by_algebra g steps = Ok g' -> models v g'.
Proof.
  unfold derive_by_algebra. intros Hg H. passed H as c Hsteps. injection H as <-.
  apply (fold_checked_keeps calculation_right) in Hsteps; [apply Hsteps| |now split].
  intros before s after _ Hbefore Hstep%within_ok. exact (calculate_sound _ _ _ Hbefore Hstep).
Qed.

Theorem extend_graph_sound {g} x y g' : models v g -> extend_graph g x y = Ok g' -> grows v g' (fun _ => True).
Proof.
  unfold extend_graph. intros Hg H. passed H as u Hx. passed H as u' Hy. passed H as [made z] Hand. injection H as <-.
  apply (check_literal_sound _ _ Hg) in Hx as [a Ha], Hy as [b Hb].
  destruct (make_and_sound _ _ _ _ _ _ _ _ Hand Hg Ha Hb) as (w & Hw & Hmade & _). now exists w.
Qed.

End Model.
