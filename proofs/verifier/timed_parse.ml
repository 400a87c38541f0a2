(* Reads a timed certificate (docs/timed-certificates.md). The reading of models and goals is trusted; evidence may be
   rearranged at will, since the checker believes none of it. *)
open Timed_checker
open Words

type evidence = Uncertified | Holds of closed_set | Fails of lasso
type part = { name : string; clocks : int; model : model; goal : goal; evidence : evidence }

let magic = "ftx-timed-certificate"
let is_timed text = accept (start text) magic
let rec positive n = if n = 1 then XH else if n land 1 = 0 then XO (positive (n / 2)) else XI (positive (n / 2))
let integer n = if n = 0 then Z0 else if n > 0 then Zpos (positive n) else Zneg (positive (-n))
let small_integers = Array.init 1024 integer
let signed r = if peek r = '-' then (r.at <- r.at + 1; -number r) else number r
let whole r = let n = signed r in if n >= 0 && n < Array.length small_integers then small_integers.(n) else integer n
let here r = Uint63.of_int r.line
let machine r = Uint63.of_int (number r)

(* Nothing is allocated ahead, so a count that the file does not keep costs no memory. *)
let times count item r =
  let rec loop left items = if left = 0 then List.rev items else loop (left - 1) (item r :: items) in
  loop count []

let counted item r = times (number r) item r
let section r name item = times (line r name number) (fun r -> finish r item) r
let at_least_one item r = match counted item r with [] -> fail r "the list must not be empty" | items -> items

let among ?(first = 0) what count r =
  let i = number r - first in
  if i < 0 || i >= count then fail r ("there is no such " ^ what);
  i

let one_of ?first what items r = items.(among ?first what (Array.length items) r)

(* The numbers below [count], sharing their memory. *)
let naturals count =
  let all = Array.make count O in
  for i = 1 to count - 1 do all.(i) <- S all.(i - 1) done;
  all

(* A section whose lines may name the lines before them. *)
let nested_section r name what item =
  let count = line r name number and items = Hashtbl.create 64 in
  let earlier r = Hashtbl.find items (among what (Hashtbl.length items) r) in
  for i = 0 to count - 1 do Hashtbl.add items i (finish r (item earlier)) done;
  earlier

let variable r =
  let low = whole r in
  let high = whole r in
  let kept = choice r [ ("0", false); ("1", true) ] in
  ignore (quoted r);
  { low; high; kept }

let both first second make r = let a = first r in let b = second r in make a b

let expression variable earlier r =
  let binary op = both earlier earlier (fun a b -> Binary (op, a, b)) in
  choice r
    [ ("num", fun r -> Num (whole r)); ("var", fun r -> Var (variable r));
      ("select", both earlier (at_least_one earlier) (fun index options -> Select (index, options)));
      ("add", binary Add); ("sub", binary Sub); ("mul", binary Mul); ("div", binary Div); ("rem", binary Rem);
      ("and", binary And); ("or", binary Or); ("xor", binary Xor);
      ("eq", binary Equal); ("lt", binary Less); ("le", binary AtMost) ]
    r

let pair first second = both first second (fun a b -> (a, b))

let clock_constraint clock r =
  let strict = choice r [ ("lt", true); ("le", false) ] in
  both whole (counted (pair whole clock)) (fun limit terms -> { strict; limit; terms }) r

let statement variable clock expression test earlier r =
  choice r
    [ ("assume", fun r -> Assume (expression r)); ("set", both variable expression (fun v e -> Assign (v, e)));
      ("test", fun r -> Test (test r)); ("reset", both clock number (fun x n -> Reset (x, integer n)));
      ("seq", fun r -> Seq (counted earlier r)); ("choice", fun r -> Choice (counted earlier r));
      ("case", both expression (at_least_one earlier) (fun index parts -> Case (index, parts))) ]
    r

let goal expression r =
  let finitely r = let all = at_least_one expression r in Finitely (List.hd all, List.tl all) in
  finish r (choice r [ ("never", fun r -> Never (expression r)); ("finitely", finitely) ])

(* Reads a `-` that stands alone. *)
let dash r =
  let first = r.at in
  peek r = '-' && (r.at <- first + 1; if at_word_end r then (skip_blanks r; true) else (r.at <- first; false))

let closed_set model clocks goal r =
  let conditions = match goal with Never _ -> 0 | Finitely (_, fair) -> 1 + List.length fair in
  let is_ranked = conditions > 0 and conditions = naturals conditions in
  let period = finish r number in
  if (period > 0) <> is_ranked then fail r "the period must be 0 for `never`, and positive for `finitely`";
  (* The checker has the clock of progress second, whether or not the goal needs it. *)
  let by_coordinate item absent r =
    let zero = item r in
    let rest = times clocks item r in
    zero :: (if is_ranked then item r else absent) :: rest
  in
  let bound r = if dash r then unbounded else Uint63.of_int (signed r) in
  let rows = Array.of_list (section r "rows" (by_coordinate bound unbounded)) in
  let zones = Array.of_list (section r "zones" (by_coordinate (one_of "row" rows) [])) in
  let count = line r "states" number in
  let target r = Uint63.of_int (if dash r then count else among "state" count r) in
  let hints targets = times (List.length targets * if is_ranked then 2 else 1) machine in
  let node targets r =
    let node_line = here r in
    let node_zone = one_of "zone" zones r in
    let rank = if is_ranked then machine r else Uint63.zero in
    let avoids = if is_ranked then one_of "condition" conditions r else O in
    { node_line; node_zone; rank; avoids; hints = finish r (hints targets) }
  in
  let rec values r = function [] -> [] | v :: rest -> let n = if v.kept then whole r else Z0 in n :: values r rest in
  let state r =
    let state_line = here r in
    keyword r "state";
    let size = number r in
    let state_values = values r model.variables in
    let targets = finish r (counted target) in
    { state_line; state_values; targets; nodes = times size (node targets) r }
  in
  let initial_line = here r in
  keyword r "initial";
  let initial_targets = counted target r in
  let initial_hints = finish r (hints initial_targets) in
  { period = integer period; coordinates = (naturals (clocks + 3)).(clocks + 2); initial_line; initial_targets;
    initial_hints; states = times count state r }

let lasso r =
  let step r =
    let step_line = here r in
    let qnum = whole r in
    let denominator = number r in
    if denominator = 0 then fail r "a denominator must be positive";
    let step_move = match finish r number with 0 -> N0 | n -> Npos (positive n) in
    { step_line; step_delay = { qnum; qden = positive denominator }; step_move }
  in
  let run_line = here r in
  let count = number r in
  let from = among "step" count r in
  end_line r;
  let stem = times (if from = 0 then count else from) step r in
  { run_line; stem; loop = times (count - List.length stem) step r }

let part r =
  let name = line r "part" quoted in
  line r "model" (fun r -> if number r = 0 then fail r "a unit must have at least one tick");
  let variables = section r "variables" variable in
  let clocks = List.length (section r "clocks" quoted) in
  let variable = one_of "variable" (naturals (List.length variables)) in
  let clock = one_of ~first:1 "clock" (naturals clocks) in
  let expression = nested_section r "expressions" "expression" (expression variable) in
  let test = one_of "constraint" (Array.of_list (section r "constraints" (clock_constraint clock))) in
  let statement = nested_section r "statements" "statement" (statement variable clock expression test) in
  let invariants = section r "invariants" (pair expression test) in
  let urgent = line r "urgent" expression in
  let start = line r "start" statement in
  let model = { variables; invariants; urgent; start; next = line r "step" statement } in
  let goal = goal expression r in
  let evidence =
    choice r
      [ ("uncertified", fun r -> end_line r; Uncertified); ("holds", fun r -> Holds (closed_set model clocks goal r));
        ("fails", fun r -> Fails (lasso r)) ]
      r
  in
  { name; clocks; model; goal; evidence }

let certificate text =
  let r = start text in
  line r magic (fun r -> keyword r "1");
  let count = line r "parts" (fun r -> match number r with 0 -> fail r "there must be a part" | n -> n) in
  let parts = times count part r in
  line r "end-of-certificate" ignore;
  if not (at_end r) then fail r "expected the end of the file";
  parts
