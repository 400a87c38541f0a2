(* Extracts the checker of timed certificates to timed_checker.ml, in the same way as Extract.v. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From Ftx Require Timed.Closure Timed.Replay.

Extract Constant PArray.array "'a" => "'a Parray.t".

Extraction "timed_checker.ml" Closure.check_holds Replay.check_fails Zone.unbounded.
