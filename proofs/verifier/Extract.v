(* Extracts the checker to checker.ml. Machine integers and arrays become those of Coq's own kernel, and binary numbers
   those of Zarith, where a small one takes a word and not a block for each bit. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray ExtrOcamlZBigInt NArith.
From Ftx Require Checker.Check Checker.Check2 Checker.Trace.

(* Coq 8.16 drops the type's parameter unless this is repeated after the import. *)
Extract Constant PArray.array "'a" => "'a Parray.t".

Extract Inductive positive => "Big_int_Z.big_int"
  [ "(fun p -> Big_int_Z.(succ_big_int (add_big_int p p)))" "(fun p -> Big_int_Z.add_big_int p p)"
    "Big_int_Z.unit_big_int" ]
  "Numbers.by_last_bit".
Extract Constant N.eqb => "Numbers.equal".
Extract Constant Uint63.of_Z => "Numbers.to_machine".
Extract Constant Uint63.to_Z => "Numbers.of_machine".

(* OCaml knows no such constructor, so only these five functions can look into a sheet. *)
Extract Inductive Sheet.sheet => "Sheets.t" [ "No_constructor" ].
Extract Inlined Constant Sheet.new_sheet => "Sheets.create".
Extract Inlined Constant Sheet.cleared => "Sheets.recycle".
Extract Inlined Constant Sheet.entry => "Sheets.entry".
Extract Inlined Constant Sheet.with_entry => "Sheets.with_entry".
Extract Inlined Constant Sheet.with_prefix => "Sheets.with_prefix".

Extraction Inline Symbolic.on_rails Symbolic.shortcut Symbolic.plain_value.

Extraction "checker.ml" Check.check Check2.check2 Check.problem_in WellFormed2.check_masking2 Check2.reduce
  Trace.simulate.
