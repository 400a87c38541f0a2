(* Runs the extracted checker on each part of a timed certificate, and puts the outcome into words. *)
open Timed_checker
open Timed_parse
open Printf

let cause =
  let move i what = sprintf "move %s %s" (Uint63.to_string i) what in
  function
  | WrongMoveCount -> "the state has another number of moves"
  | WrongHintCount -> "the number of hints is wrong"
  | NoSuchCondition -> "there is no such condition"
  | GoalIsMet i -> move i "can be taken, and meets the condition"
  | NotCovered i -> move i "has a successor that its hint does not cover"
  | RankRises i -> move i "leads to a higher rank"
  | NotAvoided i -> move i "keeps the rank, but does not keep to what the node avoids"
  | NoSuchMove -> "there is no such move"
  | WrongDelay -> "the delay is negative, or no time may pass here"
  | WaitsTooLong -> "the invariant does not hold after the delay, now or in a later round"
  | TestFails -> "a test of the move does not hold, now or in a later round"
  | CannotEnter -> "the new state's invariant does not hold, now or in a later round"
  | GoalIsNotMet -> "the run does not meet the goal's conditions"
  | WrongLoop -> "a run needs a loop for `finitely`, and none for `never`"
  | LoopTakesNoTime -> "the loop takes no time"
  | LoopIsOpen -> "the loop does not return to its state and to the values of the clocks that it resets"

let objection { model; goal; evidence; _ } =
  let of_outcome = function
    | Accepted () -> None
    | Rejected (line, why) -> Some (sprintf "line %s: %s" (Uint63.to_string line) (cause why))
  in
  match evidence with
  | Uncertified -> None
  | Holds zones -> of_outcome (check_holds model goal zones)
  | Fails run -> of_outcome (check_fails model goal run)

let claim part =
  sprintf "claim: %s %s; %s, %d variables, %d clocks" part.name
    (match part.evidence with Uncertified -> "is uncertified" | Holds _ -> "holds" | Fails _ -> "fails")
    (match part.goal with Never _ -> "never" | Finitely _ -> "finitely")
    (List.length part.model.variables) part.clocks

(* The exit status. *)
let run text =
  match certificate text with
  | exception Words.Malformed (line, what) -> printf "invalid: line %d: %s\n" line what; 1
  | parts ->
      let claims = List.map claim parts and found = List.find_map objection parts in
      (match found with None -> print_string "valid\n" | Some why -> printf "invalid: %s\n" why);
      List.iter (printf "%s\n") claims;
      if found = None then 0 else 1
