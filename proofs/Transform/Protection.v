(* The form in which each transformation is proved: of machines, over finite runs. *)
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.System Lddl.Machine.

Lemma delivered_each_wire s b p y (ys : nat -> wires signal (out_bus s b)) i :
  delivered s (fun t => carries_bus s b y (ys t)) i -> delivered s (fun t => carries s b p (get b y p) (ys t)) i.
Proof. destruct s; cbn; try destruct (ys _) as [[w0 w1] w2]; unfold two_of; intuition congruence. Qed.

Section Protection.
  Context (s : scheme) (inputs_too : bool) (k : nat) {a b} (m : machine a b) (h : machine (in_bus s a) (out_bus s b)).

  Definition responds xs ys : Prop :=
    runs (fun t => copy_inputs s a (xs (Nat.div t (period s)))) ys (machine_system inputs_too h) k.

  Definition protects : Prop := forall xs ys, responds xs ys ->
    forall i p, delivered s (fun t => carries s b p (of_bool (get b (output_in m xs i) p)) (ys t)) i.

  Definition protects_buses : Prop := forall xs ys, responds xs ys ->
    forall i, delivered s (fun t => carries_bus s b (signals b (output_in m xs i)) (ys t)) i.

  Lemma protects_each_wire : protects_buses -> protects.
  Proof. intros Hbuses xs ys Hruns i p. rewrite <- get_signals. now apply delivered_each_wire, Hbuses. Qed.
End Protection.
