(* Triple modular redundancy: three copies of the logic, each behind its own voters. *)
From Coq Require Import Bool List PeanoNat Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking.
From Ftx Require Import Lddl.Wires Lddl.Comb Lddl.System Lddl.Machine Transform.Blocks Transform.Protection.

Definition zip {a b} : comb (triple a ** triple b) (triple (a ** b)) := middle -o- <| middle, ID |>.
Definition unzip {a b} : comb (triple (a ** b)) (triple a ** triple b) := <| middle, ID |> -o- middle.

Fixpoint voters s : comb (triple s) s :=
  match s with
  | Empty => Logic _ Empty nil tt
  | Wire => block (triple Wire) Wire (fun '(x, y, z) => maj x y z)
  | a ** b => unzip -o- <| voters a, voters b |>
  end.

Definition replica {a b} (m : machine a b) := <| ID, voters (cells m) |> -o- body m.

Definition tmr_machine {a b} (m : machine a b) : machine (triple a) (triple b) :=
  Machine (triple (cells m)) (start m, start m, start m)
    (<| ID, FORK -o- <| FORK, ID |> |> -o- zip -o- <| <| replica m, replica m |>, replica m |> -o- unzip).

Definition tmr {a b} (C : circ a b) : circ (triple a) (triple b) := machine_term (tmr_machine (hoist C)).

(** * It masks SET(1,2) *)

Lemma voters_outvote s : forall v x y z, two_of (x = v) (y = v) (z = v) -> pass (voters s) (x, y, z) = v.
Proof.
  unfold two_of. induction s as [| |a IHa b IHb]; intros v x y z Htwo.
  - now destruct v.
  - destruct Htwo as [[-> ->]|[[-> ->]|[-> ->]]]; [now destruct v, z|now destruct v, x|now destruct v, y].
  - destruct v. cbn. f_equal; [apply IHa|apply IHb]; destruct Htwo as [[-> ->]|[[-> ->]|[-> ->]]]; auto.
Qed.

Section Masks.
  Context (inputs_too : bool) {a b} (m : machine a b) (xs : nat -> wires bool a).
  Let s := cells m.

  Definition two_right t (q : wires bool (triple s)) : Prop :=
    let '(q0, q1, q2) := q in two_of (q0 = state_in m xs t) (q1 = state_in m xs t) (q2 = state_in m xs t).
  Definition all_right t (q : wires bool (triple s)) : Prop := q = (state_in m xs t, state_in m xs t, state_in m xs t).

  Lemma voters_read t q n seen : goes (probe true (triple s)) n (signals _ q) seen ->
    two_right t q -> n = 0 \/ n = 1 /\ all_right t q -> pass (voters s) seen = signals s (state_in m xs t).
  Proof.
    destruct q as [[q0 q1] q2], seen as [[v0 v1] v2]. intros Hprobe Htwo Hfew. apply voters_outvote.
    unfold two_right, two_of in *. destruct Hfew as [->|[-> Hall]].
    - apply probe_calm in Hprobe. injection Hprobe as -> -> ->. intuition (subst; auto).
    - injection Hall as -> -> ->. apply probe_struck in Hprobe as [_ [[[[_ ?]|[? _]] ?]|[Hsame _]]]; [auto..|].
      injection Hsame. auto.
  Qed.

  Lemma replica_right t i j x seen y next q :
    pass (voters s) seen = signals s (state_in m xs t) -> goes (replica m) j (x, seen) (y, next) ->
    goes (probe inputs_too a) i (signals a (xs t)) x -> latches s next q ->
    0 < i + j \/ y = signals b (output_in m xs t) /\ q = state_in m xs (S t).
  Proof.
    intros Hvoted Hreplica Hinput Hlatch. destruct i, j; [right|lia..]. apply probe_calm in Hinput as ->.
    apply goes_calm in Hreplica. cbn in Hreplica. unfold s in Hvoted. rewrite Hvoted, pass_fault_free in Hreplica.
    apply pair_equal_spec in Hreplica as [-> ->]. now apply latches_signals in Hlatch.
  Qed.

  Lemma tmr_cycle t risky q y q' :
    moves (machine_system inputs_too (tmr_machine m)) risky q (xs t, xs t, xs t) y q' ->
    two_right t q -> (risky = true -> all_right t q) ->
    two_right (S t) q' /\ (risky = false -> all_right (S t) q') /\
    carries_bus Tmr b (signals b (output_in m xs t)) y.
  Proof.
    intros (i & ? & x & Hfew & Hinput & j & k & seen & next & Hprobe & Hbody & Hlatch & ->) Htwo Hall.
    apply (voters_read t) in Hprobe; [|easy|destruct risky, j as [|[|]]; cbn in Hfew; auto; lia]. clear Htwo Hall.
    revert y q' x next Hinput Hbody Hlatch. intros [[y0 y1] y2] [[q0 q1] q2] [[x0 x1] x2] [[n0 n1] n2].
    cbn [body cells tmr_machine]. unfold zip, unzip, triple, signals. cbn [probe map_wires]. fold s. intros. take_apart.
    repeat match goal with H : goes (replica m) _ _ _ |- _ => eapply replica_right in H; [|eassumption..] end.
    unfold two_right, all_right, carries_bus, two_of.
    repeat match goal with H : _ \/ _ |- _ => destruct H as [?|[-> ->]] end;
      destruct risky; cbn [Nat.b2n] in Hfew; try (exfalso; lia); intuition discriminate.
  Qed.

  Lemma tmr_reaches ys : forall t wait q,
    reaches (fun t => copy_inputs Tmr a (xs (t / 1))) ys (machine_system inputs_too (tmr_machine m)) 2 t wait q ->
    two_right t q /\ (wait = 0 -> all_right t q).
  Proof.
    induction t as [|t IH]; intros wait q; [intros ->; split; [now left|easy]|].
    intros (risky & before & p & [Htwo Hall]%IH & Hmove & Hwait). rewrite Nat.div_1_r in Hmove.
    apply tmr_cycle in Hmove; destruct risky; intuition (easy || lia).
  Qed.
End Masks.

Theorem tmr_protects_buses inputs_too {a b} (m : machine a b) : protects_buses Tmr inputs_too 2 m (tmr_machine m).
Proof.
  intros xs ys Hruns i. destruct (Hruns (S i)) as (wait & q & risky & before & p & Hreach & Hmove & Hwait).
  apply tmr_reaches in Hreach. cbn [period] in Hmove. rewrite Nat.div_1_r in Hmove.
  apply tmr_cycle in Hmove; destruct risky; intuition easy.
Qed.

Corollary tmr_protects inputs_too {a b} (m : machine a b) : protects Tmr inputs_too 2 m (tmr_machine m).
Proof. apply protects_each_wire, tmr_protects_buses. Qed.
