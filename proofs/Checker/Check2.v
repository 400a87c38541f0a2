(* The checker for masking claims of version 2. Soundness.v proves it right. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Evidence2 Checker.WellFormed2 Checker.Resolve
  Checker.Limits Checker.Clocks Checker.PowerUp Checker.Run Checker.Check.

(* What is left to prove once the witnesses have chosen the source's run. *)
Definition reduce (c : masking2) (resolved : option resolution) (follows : list follow) :
  result (subject * list limit) :=
  let* c := match resolved with
            | None => Ok c
            | Some r => let* c := resolve c r in let* _ := check_masking2 c in Ok c
            end in
  if starts_at_once c && is_ordinary (extras_of c) && is_empty follows then Ok (OfMasking (basis c), monitored_limits c)
  else
    require (power_time c <=? 4194304)%N && (window (extras_of c) <=? 4194304)%N else TooLarge;
    let* _ := check_follows c follows in
    Ok (OfProblem (power_up_problem c follows), power_up_limits c follows).

Definition check2 (c : masking2) (v : verdict) (e : evidence2) : result unit :=
  let* _ := check_masking2 c in
  match v, e with
  | Masked, ByWitnesses resolved follows rest =>
      let* (goal, limits) := reduce c resolved follows in
      match goal, rest with
      | OfProblem _, ByTransform => Fail TransformNotAllowed
      | _, ForSafety dead auxiliary proof =>
          let* p := problem_in goal in check_safety (at_once (extras_of c)) limits p dead auxiliary proof
      | _, _ => check (Claim goal Masked) rest
      end
  | NotMasked, ByWitnesses resolved follows (ByTrace _ as trace) =>
      require is_none resolved && is_empty follows else WitnessNotAllowed;
      require starts_at_once c && source_is_known c && is_ordinary (extras_of c) && is_empty (hardened_limits c)
        else TraceNotAllowed;
      check (Claim (OfMasking (basis c)) NotMasked) trace
  | NotMasked, ByRun start cycles => check_run c start cycles
  | _, _ => Fail WrongVerdict
  end.
