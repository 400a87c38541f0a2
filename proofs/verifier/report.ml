(* Puts claims and the checker's reasons into words. *)
open Checker
open Printf
module Z = Numbers.Z

let natural = Z.to_string
let machine = Uint63.to_string
let name_in options meaning = fst (List.find (fun (_, x) -> x = meaning) options)
let count test items = List.fold_left (fun n x -> if test x then n + 1 else n) 0 items

let words separator item items = String.concat separator (List.rev (List.rev_map item items))

let rec reason = function
  | AtLine (line, why) -> sprintf "line %s: %s" (machine line) (reason why)
  | InRun (run, why) ->
      let runs = [ ("base", Base); ("step", Step); ("early", Early); ("steady", Steady) ] in
      sprintf "run %s: %s" (name_in runs run) (reason why)
  | InCycle (cycle, why) -> sprintf "cycle %s: %s" (natural cycle) (reason why)
  | InStrike (line, why) -> sprintf "strike on line %s: %s" (machine line) (reason why)
  | InTrial (line, why) -> sprintf "run on line %s: %s" (machine line) (reason why)
  | InTaint (number, why) -> sprintf "taint %s: %s" (natural number) (reason why)
  | InSink (line, why) -> sprintf "sink on line %s: %s" (machine line) (reason why)
  | InMerge (second, why) -> sprintf "%s proof of the merge: %s" (if second then "second" else "first") (reason why)
  | ZeroSpacing -> "k must be at least 1"
  | IllFormedCircuit -> "a circuit names a node that does not exist, or a gate's operand does not come before it"
  | NoBadOutput -> "the problem has no output"
  | ExcludedOutOfRange -> "an excluded node does not exist"
  | WrongFeeds -> "the feeds do not fit the inputs of the circuits"
  | WrongPorts -> "the ports do not fit the outputs of the circuits"
  | WrongVerdict -> "this kind of evidence cannot show the verdict"
  | TooLarge -> "the problem exceeds the verifier's limits"
  | DeadOutOfRange -> "a dead node does not exist"
  | BadIsDead -> "bad is listed as dead"
  | DeadIsRead reader -> sprintf "node %s reads a dead node" (natural reader)
  | WrongAuxiliary -> "an auxiliary node is an input or a site"
  | WrongBitCount -> "the number of bits is wrong"
  | NotASite node -> sprintf "node %s is not a site" (machine node)
  | FaultTooSoon -> "the fault comes too soon"
  | BadStaysZero -> "the trace does not end with bad raised"
  | BadIsRaised -> "bad can be raised in this state"
  | InitialStateMissing -> "the initial state is not covered"
  | SuccessorMissing -> "a successor of this state is not covered"
  | TooManyInputs -> "states are not enumerated for more than 32 inputs"
  | NoSuchLiteral x -> sprintf "the graph has no literal %s" (machine x)
  | NoSuchClause hint -> sprintf "hint %s names no clause" (machine hint)
  | NotUnit hint -> sprintf "hint %s has two literals that are not false" (machine hint)
  | NoConflict -> "the hints end without a conflict"
  | NotDetermined x -> sprintf "the given literals do not determine literal %s" (machine x)
  | NotZeroInACase -> "the polynomial is not 0 in some case"
  | NoSuchEquation number -> sprintf "there is no equation %s" (machine number)
  | BeyondModulus -> "the polynomial may reach the modulus"
  | SumDiffers -> "the sum is not congruent to the polynomial"
  | ClauseDoesNotFollow -> "the equation holds where the clause is false"
  | ZeroPeriod -> "the period must be at least 1"
  | NotACell node -> sprintf "node %s is in a class or a sink, but is not a cell" (machine node)
  | WrongClass cell -> sprintf "the class of cell %s is neither a constant nor a cell without a class" (machine cell)
  | CursorOutOfRange -> "the cursor cannot move there"
  | NoValue node -> sprintf "node %s has no value here" (machine node)
  | MayGlitch (low, high) -> sprintf "the value (%s, %s) may be a glitch" (machine low) (machine high)
  | BadNotZero (low, high) -> sprintf "bad has the value (%s, %s), not (0, 0)" (machine low) (machine high)
  | SidesDiffer (node, x, y) ->
      sprintf "node %s has the literal %s, its other side %s" (machine node) (machine x) (machine y)
  | NoSuchFact -> "there is no such class, hypothesis or fact"
  | WrongSlot -> "the class, hypothesis or fact belongs to another slot"
  | StepNotAllowed -> "this step is not allowed here"
  | WrongLength -> "the run has the wrong number of cycles"
  | NoSuchGroup -> "there is no such group"
  | TwinTooShort -> "the twin does not reach this cycle"
  | TooManyCycles -> "a branch must take between 1 and k cycles to agree"
  | Disagrees (cell, low, high, twin) ->
      sprintf "cell %s has the value (%s, %s), but %s in the twin" (machine cell) (machine low) (machine high)
        (machine twin)
  | NotStruck site -> sprintf "site %s is in no group that is struck" (machine site)
  | NoSuchTaint -> "there is no such taint"
  | NotATick node -> sprintf "node %s is not the input of a tick" (natural node)
  | WrongRank level -> sprintf "rank %s is not 1, and does not follow a rank of the same tick" (natural level)
  | PeriodNotOne -> "a taint that has ranks, or that another fault may follow, needs a period of 1"
  | NotAPeriodStart -> "a branch must end within a taint at the start of a period, or in the phase of a brief one"
  | TooFewFaults -> "the taint takes more faults than have come"
  | FadesTooLate -> "the taint does not fade within k ticks of the fault"
  | NotKept -> "no `keep` run is given"
  | RankNotKept (tick, level) -> sprintf "no `keep` run is given for rank %s of tick %s" (natural level) (natural tick)
  | RankNotFaded (tick, level) -> sprintf "no `fade` run is given for rank %s of tick %s" (natural level) (natural tick)
  | NoSuchSink -> "there is no such sink"
  | NotPinned cell -> sprintf "cell %s does not have the sink's constant" (machine cell)
  | NotStruckTogether groups -> sprintf "no strike names just the groups %s" (words " + " natural (List.rev groups))
  | SingleFaultsOnly -> "only symbolic evidence, or clauses with a tally, cover several faults at once"
  | NotAStateLiteral x -> sprintf "literal %s is not one of the state" (natural x)
  | FalseAtStart -> "the clause is false in the initial state"
  | WrongKeepsCount -> "each clause needs one `keeps` line"
  | NoScheme -> "a transformation needs a claim of masking under tmr, ttr or dtr"
  | BeyondTheorem -> "the theorems need k of at least 2 (tmr), 4 (ttr) or 9 (dtr), and no struck inputs under dtr"
  | SourceDiffers node -> sprintf "node %s of the source is a site but no gate or cell" (natural node)
  | GateDiffers node -> sprintf "node %s of the hardened circuit is not what the transformation gives" (natural node)
  | CountsDiffer -> "the hardened circuit has more or fewer gates or cells than the transformation gives"
  | WrongResets -> "a reset is no input of the source, or is listed twice"
  | WrongPowerUp -> "the power-up must take whole periods, and the open cells must settle within it"
  | WrongUnknown -> "an unknown node is no cell of the hardened circuit"
  | WrongOpen -> "an open node is no cell of the source"
  | WrongDontCare -> "a don't-care is no buffer of the source"
  | WrongTick -> "a tick is no input of the hardened circuit, or is tied or fed by a reset"
  | WrongWatched -> "the assumption or an alarm is no node of the hardened circuit"
  | ZeroAtOnce -> "at-once must be at least 1"
  | WrongImage node -> sprintf "the image of source node %s is not a copy of it" (natural node)
  | ResolvedDiffers -> "the images do not fit the nodes, inputs, cells or outputs of the resolved source"
  | WrongFollow cell ->
      sprintf "node %s must be an open cell that follows once, and follow hardened cells or constants" (natural cell)
  | WitnessNotAllowed -> "witnesses cannot refute a claim"
  | TransformNotAllowed ->
      "the theorems cover no reset, power-up, unknown cell, `follow` line, assumption, alarm or at-once"
  | TraceNotAllowed -> "a claim that uses the lines of version 2 is refuted by a run, not by a trace"
  | ResetNotLegal input -> sprintf "the reset at input %s cannot have this level here" (natural input)
  | InputNotHeld input -> sprintf "input %s changes within a period" (natural input)
  | ClockStopped -> "every clock must tick during the power-up"
  | TooManyFaults -> "the run has more faults than max-faults allows"
  | TooManyAtOnce -> "the cycle has more faults than at-once allows"
  | AlarmRaised alarm -> sprintf "the alarm at node %s is raised" (natural alarm)
  | TooFewTicks tick -> sprintf "node %s has ticked fewer than k times since the last fault" (natural tick)
  | NothingLost -> "the run loses no output that is owed, or ends within the alarms' window of the loss"

let circuit role c =
  let gates test = count (fun x -> test x.gate_of) c.nodes in
  sprintf "%s: %d nodes, %d inputs, %d cells, %d outputs, %d sites" role (List.length c.nodes) (gates is_input)
    (gates is_cell) (List.length c.outputs) (count (fun x -> x.is_site) c.nodes)

let faults f =
  sprintf "model %s, k %s, quiet %s" (name_in Parse.models f.fault_model) (natural f.spacing) (natural f.quiet)

(* The lines that describe a claim. *)
let claim c =
  let verdict = name_in Parse.verdicts c.verdict_of in
  match c.subject_of with
  | OfProblem p -> [ sprintf "claim: %s; problem, %s" verdict (faults p.problem_faults); circuit "circuit" p.netlist ]
  | OfMasking m ->
      [ sprintf "claim: %s; scheme %s, %s" verdict (name_in Parse.schemes m.scheme_of) (faults m.masking_faults);
        circuit "source" m.source;
        circuit "hardened" m.hardened;
        sprintf "inputs: %s, %d free, %d tied; excluded nodes: %d"
          (if m.strike_inputs then "struck" else "not struck")
          (count (( = ) Free) m.feeds)
          (count (function Tied _ -> true | _ -> false) m.feeds)
          (List.length m.excluded) ]

(* The lines for what version 2 adds; a part at its default has none. *)
let claim2 c verdict_of =
  let more = c.extras_of in
  let only test text = if test then [ text ] else [] in
  let some text = function Some n -> [ text (natural n) ] | None -> [] in
  let several items text = only (items <> []) (text (List.length items)) in
  let reset (input, level) = sprintf "input %s at %d" (natural input) (Bool.to_int level) in
  List.concat
    [ claim { subject_of = OfMasking c.basis; verdict_of };
      only (c.resets <> [])
        (sprintf "resets: %s; %s" (words ", " reset c.resets)
           (if c.reset_again then "they may be asserted again at any time" else "inactive after the power-up"));
      only (c.power_time <> Z.zero)
        (sprintf "power-up: %s cycles in reset, with no faults and nothing compared" (natural c.power_time));
      several c.unknown (sprintf "unknown: %d hardened cells power up with any value");
      several c.open_cells (fun n ->
          sprintf "open: %d source cells may hold any value up to cycle %s" n (natural c.settle_time));
      several c.dont_cares (sprintf "don't-cares: %d source nodes may carry any value");
      some (sprintf "assumption: a run counts while hardened node %s has been 1 without faults") more.assumption;
      several more.alarms (fun n -> sprintf "alarms: %d nodes excuse a loss within %s cycles" n (natural more.window));
      only (more.at_once <> Z.one) (sprintf "at once: up to %s faults in a cycle" (natural more.at_once));
      some (sprintf "faults: at most %s in a run") more.max_faults;
      several more.ticks (sprintf "clocks: k counts the ticks of each of %d") ]

let body = function Parse.Version1 (c, _) -> claim c | Parse.Version2 (c, verdict, _) -> claim2 c verdict
let signal = function Zero -> '0' | One -> '1' | Glitch -> 'x'
