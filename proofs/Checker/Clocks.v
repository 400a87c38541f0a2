(* The ticks and the limits of a masking claim of version 2. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Monitor Checker.Limits.
Import ListNotations.

Definition is_free (f : feed) : bool := match f with Free => true | _ => false end.

Section Claim.
Variable c : masking2.

(* Each tick with its feed. A claim without ticks is spared the table of feeds. *)
Definition tick_feeds : list (N * feed) :=
  match ticks (extras_of c) with
  | [] => []
  | all => let feed_at := feed_map (basis c) in tail_map (fun n => (n, lookup_or Free feed_at n)) all
  end.

Definition free_ticks : list N := tail_flat_map (fun '(n, f) => match f with Free => [n] | _ => [] end) tick_feeds.

(* The source inputs that feed ticks, by their numbers. *)
Definition source_ticks : list N :=
  tail_flat_map (fun '(_, f) => match f with FromSource j => [j] | _ => [] end) tick_feeds.

(* The claim's limits, for a circuit in which [input] gives the input node that drives each tick. *)
Definition limits_at (input : N -> feed -> N) : list limit :=
  match max_faults (extras_of c) with Some most => [AtMost most] | None => [] end ++
  tail_map (fun '(n, f) => Ticking (input n f)) tick_feeds.

Definition hardened_limits : list limit := limits_at (fun n _ => n).

(* For the problem of version 1. *)
Definition monitored_limits : list limit :=
  match tick_feeds with
  | [] => hardened_limits
  | _ => let base := hardened_base (basis c) in
         limits_at (fun n f => match f with FromSource j => holder_base (scheme_of (basis c)) j | _ => base + n end%N)
  end.

End Claim.
