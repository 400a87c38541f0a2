(* The arithmetic of literals, and of values that hold two of them. *)
From Coq Require Import Bool NArith ZArith Uint63 Lia.
From Ftx Require Import Checker.Words Checker.Graph Checker.Symbolic.
Local Open Scope N_scope.

Lemma neg_neg x : neg (neg x) = x.
Proof. unfold neg. now rewrite <- lxorA, lxor0_r. Qed.

Lemma vertex_neg x : (neg x >> 1 = x >> 1)%uint63.
Proof.
  apply to_Z_inj. unfold neg. rewrite !lsr_spec, lxor_spec', <- !Z.shiftr_div_pow2, Z.shiftr_lxor by easy.
  apply Z.lxor_0_r.
Qed.

Lemma plain_bit x : plain x = negb (bit x 0).
Proof. apply is_even_bit. Qed.

Lemma plain_neg x : plain (neg x) = negb (plain x).
Proof. unfold neg. rewrite !plain_bit, lxor_spec. now destruct (bit x 0). Qed.

Lemma literal_parts x : num x = 2 * num (x >> 1) + if plain x then 0 else 1.
Proof.
  pose proof (to_Z_split x) as Hparts. rewrite <- (num_Z x), <- (num_Z (x >> 1)) in Hparts. rewrite plain_bit.
  destruct (bit x 0); cbn [negb b2i] in *; rewrite ?to_Z_0, ?to_Z_1 in Hparts; lia.
Qed.

Lemma num_neg x : num (neg x) = 2 * num (x >> 1) + if plain x then 1 else 0.
Proof. rewrite literal_parts, vertex_neg, plain_neg. now destruct (plain x). Qed.

Lemma same_vertex x y : (x >> 1 = y >> 1)%uint63 -> plain y = true -> x = if plain x then y else neg y.
Proof.
  intros Hvertex Hplain. apply num_inj. rewrite (literal_parts x), Hvertex.
  destruct (plain x); [rewrite (literal_parts y)|rewrite num_neg]; now rewrite Hplain.
Qed.

Lemma neg_differs x : neg x <> x.
Proof. intros Hsame%(f_equal plain). rewrite plain_neg in Hsame. now destruct (plain x). Qed.

Lemma unpack x y : num x < 2147483648 -> num y < 2147483648 -> low (pack x y) = x /\ high (pack x y) = y.
Proof.
  intros Hx Hy. assert (Hshift : 2 ^ num 31 = 2147483648) by reflexivity.
  assert (Hpack : num (pack x y) = 2147483648 * num x + num y).
  { unfold pack. rewrite num_add; rewrite num_left; rewrite Hshift; lia. }
  unfold high, low. split; apply num_inj; symmetry.
  - rewrite num_right, Hshift. now apply (N.div_unique _ _ _ (num y)).
  - rewrite num_low_bits, Hshift. now apply (N.mod_unique _ _ (num x)).
Qed.
