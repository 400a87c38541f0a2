(* Extracts the checker to checker.ml. Machine integers and arrays become those of Coq's own kernel. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From Ftx Require Checker.Check Checker.Check2 Checker.Trace.

(* Coq 8.16 drops the type's parameter unless this is repeated after the import. *)
Extract Constant PArray.array "'a" => "'a Parray.t".

Extraction "checker.ml" Check.check Check2.check2 Check.problem_in WellFormed2.check_masking2 Check2.reduce
  Trace.simulate.
