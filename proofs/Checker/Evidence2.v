(* The evidence for a masking claim of version 2, as docs/certificates.md describes it. *)
From Coq Require Import List NArith.
From Ftx Require Import Spec.Netlist Checker.Evidence.

(* The source with its don't-cares replaced by gates, and where each source node went. *)
Record resolution := Resolution { resolved_source : circuit; image_nodes : list N }.

(* An open cell of the source starts as the majority of three literals of the hardened circuit. *)
Record follow := Follow { follower : N; leader_a : N; leader_b : N; leader_c : N }.

Record run_cycle := RunCycle { source_bits : list bool; free_bits : list bool; hit_nodes : list N; ones : list N }.

Inductive evidence2 :=
| ByWitnesses (resolved : option resolution) (follows : list follow) (rest : evidence)
| ByRun (start_bits : list bool) (cycles : list run_cycle).
