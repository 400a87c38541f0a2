(* The three transformations mask transients in every circuit, for every input stream and schedule, from cycle 0.
   The flag after the scheme says whether a transient may also strike a primary input. *)
From Coq Require Import NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Lddl.Machine Lddl.Flatten.
From Ftx Require Import Transform.Tmr Transform.Ttr Transform.Dtr Transform.TimeRedundancy Transform.Claims.
From Ftx Require Import Transform.Weaker.

(** * As certificates state it *)

Theorem tmr_masks a b (C : circ a b) :
  masked (netlist_claim Tmr true 2 a b (flatten C) (flatten (tmr C))).
Proof. apply netlist_form, tmr_protects. Qed.

Theorem ttr_masks a b (C : circ a b) :
  masked (netlist_claim Ttr true 4 a b (flatten C) (flatten (ttr C))).
Proof. apply netlist_form, ttr_protects. Qed.

Theorem dtr_masks a b (C : circ a b) :
  masked (netlist_claim Dtr false 9 a b (flatten C) (flatten (dtr C))).
Proof. apply netlist_form, dtr_protects. Qed.

Corollary dtr_masks_10 a b (C : circ a b) :
  masked (netlist_claim Dtr false 10 a b (flatten C) (flatten (dtr C))).
Proof. apply (claim_at_larger_k _ _ 9); [discriminate|apply dtr_masks]. Qed.

(** * As the paper states it: on streams, with the whole output bus right in two copies, or under TTR in two cycles *)

Theorem tmr_masks_buses a b (C : circ a b) : term_masks_buses Tmr true 2 C (tmr C).
Proof. apply bus_form, tmr_protects_buses. Qed.

Theorem ttr_masks_buses a b (C : circ a b) : term_masks_buses Ttr true 4 C (ttr C).
Proof. apply bus_form, ttr_protects_buses. Qed.

Theorem dtr_masks_buses a b (C : circ a b) : term_masks_buses Dtr false 9 C (dtr C).
Proof. apply bus_form, dtr_protects_buses. Qed.

Corollary dtr_masks_buses_10 a b (C : circ a b) : term_masks_buses Dtr false 10 C (dtr C).
Proof. apply (runs_at_larger_k _ _ 9); [auto|apply dtr_masks_buses]. Qed.

(** * On streams, wire by wire *)

Theorem tmr_masks_streams a b (C : circ a b) : term_masks Tmr true 2 C (tmr C).
Proof. apply buses_subsume, tmr_masks_buses. Qed.

Theorem ttr_masks_streams a b (C : circ a b) : term_masks Ttr true 4 C (ttr C).
Proof. apply buses_subsume, ttr_masks_buses. Qed.

Theorem dtr_masks_streams a b (C : circ a b) : term_masks Dtr false 9 C (dtr C).
Proof. apply buses_subsume, dtr_masks_buses. Qed.

Corollary dtr_masks_streams_10 a b (C : circ a b) : term_masks Dtr false 10 C (dtr C).
Proof. apply buses_subsume, dtr_masks_buses_10. Qed.
