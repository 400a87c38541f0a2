(* Machine integers as the specification's numbers. *)
From Coq Require Import Bool NArith ZArith Uint63 Lia.
Local Open Scope N_scope.

Definition num (i : int) : N := Z.to_N (to_Z i).
Definition int_of (n : N) : int := of_Z (Z.of_N n).

Lemma num_Z i : Z.of_N (num i) = to_Z i.
Proof. apply Z2N.id, to_Z_bounded. Qed.

Lemma num_bound i : num i < 9223372036854775808.
Proof.
  pose proof (to_Z_bounded i) as Hbound. rewrite <- num_Z in Hbound. change wB with 9223372036854775808%Z in Hbound.
  lia.
Qed.

Lemma num_inj i j : num i = num j -> i = j.
Proof. intros Hsame. apply to_Z_inj. now rewrite <- !num_Z, Hsame. Qed.

Lemma small_mod n : n < 9223372036854775808 -> (Z.of_N n mod wB = Z.of_N n)%Z.
Proof. intros Hsmall. apply Z.mod_small. change wB with 9223372036854775808%Z. lia. Qed.

Lemma num_int_of n : n < 9223372036854775808 -> num (int_of n) = n.
Proof. intros Hsmall. apply N2Z.inj. unfold int_of. now rewrite num_Z, of_Z_spec, small_mod. Qed.

Lemma int_of_num i : int_of (num i) = i.
Proof. apply num_inj, num_int_of, num_bound. Qed.

Lemma num_0 : num 0 = 0.
Proof. reflexivity. Qed.

Lemma num_add i j : num i + num j < 9223372036854775808 -> num (i + j) = num i + num j.
Proof. intros Hsmall. apply N2Z.inj. now rewrite num_Z, add_spec, <- !num_Z, <- N2Z.inj_add, small_mod. Qed.

Lemma num_sub i j : num j <= num i -> num (i - j) = num i - num j.
Proof.
  intros Hless. pose proof (num_bound i). apply N2Z.inj.
  rewrite num_Z, sub_spec, <- !num_Z, <- N2Z.inj_sub, small_mod; lia.
Qed.

Lemma num_right i p : num (i >> p) = num i / 2 ^ num p.
Proof. apply N2Z.inj. now rewrite N2Z.inj_div, N2Z.inj_pow, !num_Z, lsr_spec. Qed.

Lemma num_left i p : num i * 2 ^ num p < 9223372036854775808 -> num (i << p) = num i * 2 ^ num p.
Proof.
  intros Hsmall. apply N2Z.inj. now rewrite <- (small_mod _ Hsmall), N2Z.inj_mul, N2Z.inj_pow, !num_Z, lsl_spec.
Qed.

Definition low_bits (i p : int) : int := i - (i >> p) << p.

Lemma num_low_bits i p : num (low_bits i p) = num i mod 2 ^ num p.
Proof.
  unfold low_bits. assert (Hnonzero : 2 ^ num p <> 0) by now apply N.pow_nonzero.
  pose proof (N.mul_div_le (num i) _ Hnonzero) as Hless. pose proof (num_bound i). rewrite N.mul_comm in Hless.
  rewrite N.mod_eq, N.mul_comm, num_sub; rewrite ?num_left, ?num_right; rewrite ?num_right; try easy; lia.
Qed.

Lemma sameP i j : reflect (i = j) (i =? j)%uint63.
Proof. apply iff_reflect. symmetry. apply eqb_spec. Qed.

Lemma lessP i j : reflect (num i < num j) (i <? j)%uint63.
Proof. apply iff_reflect. now rewrite ltb_spec, <- !num_Z, N2Z.inj_lt. Qed.

Lemma at_most i j : (i <=? j)%uint63 = true -> num i <= num j.
Proof. now rewrite leb_spec, <- !num_Z, N2Z.inj_le. Qed.

Lemma num_eqb i j : (num i =? num j) = (i =? j)%uint63.
Proof. destruct (sameP i j) as [->|Hother]; [apply N.eqb_refl|]. apply N.eqb_neq. auto using num_inj. Qed.

Lemma low_bits_small i p : num (1 << p) = 2 ^ num p -> (low_bits i p <? 1 << p)%uint63 = true.
Proof.
  intros Hfits. apply (reflect_iff _ _ (lessP _ _)). rewrite num_low_bits, Hfits. now apply N.mod_lt, N.pow_nonzero.
Qed.

Lemma same_bits i j p : (i >> p = j >> p)%uint63 -> low_bits i p = low_bits j p -> i = j.
Proof.
  intros Hhigh%(f_equal num) Hlow%(f_equal num). apply num_inj. rewrite !num_right in Hhigh.
  rewrite !num_low_bits in Hlow. now rewrite (N.div_mod' (num i) (2 ^ num p)), Hhigh, Hlow, <- N.div_mod'.
Qed.

Arguments num : simpl never.
Arguments int_of : simpl never.
