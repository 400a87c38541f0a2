(* The form in which each transformation is proved: of machines, over finite runs. *)
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Lddl.System Lddl.Machine.

Definition protects (s : scheme) (inputs_too : bool) (k : nat) {a b}
    (m : machine a b) (h : machine (in_bus s a) (out_bus s b)) : Prop :=
  forall xs ys, runs (fun t => copy_inputs s a (xs (Nat.div t (period s)))) ys (machine_system inputs_too h) k ->
  forall i p, delivered s (fun t => carries s b p (of_bool (get b (output_in m xs i) p)) (ys t)) i.
