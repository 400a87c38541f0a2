(* The operations on polynomials are those on their values. *)
From Coq Require Import Bool List ZArith Uint63 Lia.
From Ftx Require Import Checker.Words Checker.Polynomial.
Import ListNotations.
Local Open Scope Z_scope.

Section Values.
Variable truth : int -> bool.

Definition term_value (t : term) : Z := if forallb truth (snd t) then fst t else 0.
Fixpoint value_at (p : polynomial) : Z := match p with [] => 0 | t :: rest => term_value t + value_at rest end.

Lemma monomial_order_same m : forall n, monomial_order m n = Eq -> m = n.
Proof.
  induction m as [|x m IH]; intros [|y n]; cbn; try easy.
  destruct (sameP x y) as [->|_]; [now intros ->%IH|now destruct (x <? y)%uint63].
Qed.

Lemma with_factor_value x m : forallb truth (with_factor x m) = truth x && forallb truth m.
Proof.
  induction m as [|y m IH]; cbn; [reflexivity|]. destruct (sameP x y) as [->|_]; [cbn; now destruct (truth y)|].
  destruct (x <? y)%uint63; cbn; [reflexivity|]. rewrite IH. now destruct (truth x), (truth y).
Qed.

Lemma term_product_value s t : term_value (term_product s t) = term_value s * term_value t.
Proof.
  unfold term_value, term_product. cbn [fst snd]. induction (snd s) as [|x m IH]; cbn [fold_right forallb].
  - destruct (forallb truth (snd t)); lia.
  - rewrite with_factor_value. now destruct (truth x).
Qed.

Lemma polynomial_sum_value p : forall q, value_at (polynomial_sum p q) = value_at p + value_at q.
Proof.
  induction p as [|s p IHp]; [reflexivity|]. induction q as [|t q IHq]; [cbn; lia|]. cbn [polynomial_sum] in *.
  destruct (monomial_order _ _) eqn:Horder; [|cbn [value_at]; rewrite IHp|cbn [value_at]; rewrite IHq];
    [|cbn [value_at]; lia..].
  apply monomial_order_same in Horder. destruct (Z.eqb_spec (fst s + fst t) 0); cbn [value_at]; rewrite IHp;
    unfold term_value; cbn [fst snd]; rewrite Horder; destruct (forallb truth (snd t)); lia.
Qed.

Lemma tally_add_value sums : forall p,
  value_at (tally_total (tally_add sums p)) = value_at (tally_total sums) + value_at p.
Proof.
  induction sums as [|[q|] rest IH]; intros p; cbn [tally_add tally_total]; rewrite ?IH, !polynomial_sum_value; lia.
Qed.

Lemma tally_product_value p q : forall sums,
  value_at (tally_total (tally_product sums p q)) = value_at (tally_total sums) + value_at p * value_at q.
Proof.
  unfold tally_product. induction p as [|s p IHp]; intros sums; cbn [fold_left value_at]; [lia|]. rewrite IHp.
  clear IHp. revert sums. induction q as [|t q IHq]; intros sums; cbn [fold_left value_at]; [lia|].
  specialize (IHq (tally_add sums [term_product s t])). rewrite tally_add_value in IHq. cbn [value_at] in IHq.
  rewrite term_product_value in IHq. lia.
Qed.

Lemma value_between p : extreme Z.min p <= value_at p <= extreme Z.max p.
Proof.
  unfold extreme. induction p as [|[c m] p IH]; cbn [fold_right value_at fst snd]; [lia|]. unfold term_value.
  cbn [fst snd]. destruct m; [cbn [forallb]|destruct (forallb _ _)]; lia.
Qed.

Lemma value_divisible modulus p :
  modulus <> 0 -> forallb (fun t => fst t mod modulus =? 0) p = true -> (modulus | value_at p).
Proof.
  intros Hnonzero. induction p as [|t p IH]; cbn [forallb value_at]; [intros _; apply Z.divide_0_r|].
  intros [Hhead%Z.eqb_eq Hrest]%andb_prop. apply Z.divide_add_r; [|auto]. unfold term_value.
  destruct (forallb truth _); [now apply Z.mod_divide|apply Z.divide_0_r].
Qed.

End Values.
