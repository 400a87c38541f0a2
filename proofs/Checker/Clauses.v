(* Checks an inductive invariant in clauses. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.Lrat Checker.Symbolic Checker.Limits Checker.Counters Checker.Faults.
Import ListNotations.

(** * Clauses speak of the state variables: false, then the cells, the bits of the wait, and those of the counters *)

Definition variables (state waits : list int) (counters : list (list int)) : number_map int :=
  by_position (0%uint63 :: tail_app state (tail_app waits (tail_flat_map (fun bits => bits) counters))).

Definition instantiate (vars : number_map int) (clause : list N) : result (list int) :=
  let* (_, literals) :=
    traverse (fun (_ : unit) x =>
      match lookup vars (N.div2 x) with
      | Some y => Ok (tt, if N.odd x then neg y else y)
      | None => Fail (NotAStateLiteral x)
      end) clause tt in
  Ok literals.

Definition check_initially (f : faults) (limits : list limit) (p : program) (levels : list N)
  (all : list (line * list N)) : result unit :=
  let vars := variables (tail_map (fun x => literal_of_bool (cell_start x)) (cells p))
                        (tail_map (fun j => literal_of_bool (j <? quiet f)%N) levels)
                        (tail_map (first_bits (spacing f)) limits) in
  check_all (fun '(line, clause) =>
    within (AtLine line) (let* literals := instantiate vars clause in
                          require existsb (Uint63.eqb 1) literals else FalseAtStart; Ok tt)) all.

Definition assume_clauses (vars : number_map int) : list (line * list N) -> graph -> result graph :=
  fold_checked (fun g '(_, clause) => let* literals := instantiate vars clause in Ok (add_lemma g literals)).

Definition derive_lemmas : list (line * (list int * hints)) -> graph -> result graph :=
  fold_checked (fun g '(line, (clause, proof)) => within (AtLine line) (derive g clause proof)).

(** * One cycle with any allowed faults *)

Definition next_waits (f : faults) (levels : list N) (waits : list int) (struck : int) :
  graph -> result (graph * list int) :=
  let wait_at := by_position waits in
  traverse (fun g j =>
    let later := lookup_or 0%uint63 wait_at (N.succ j) in
    if (j <? N.pred (spacing f))%N then make_or g later struck else Ok (g, later)) levels.

(* The graph, the value of [bad], and the variables of the next state. *)
Definition transition (f : faults) (at_once : N) (keys : option (list N)) (limits : list limit) (p : program)
  (levels : list N) (g : graph) (state waits : list int) (counters : list (list int)) :=
  let* (g, inputs) := fresh_values (input_list p) g in
  let* (g, allowed) := all_permit limits counters g (neg (hd 0%uint63 waits)) in
  let start := enter p g (tail_map exactly state) inputs (value_table p) in
  let* (g, (bad, next, struck)) :=
    match keys with
    | None => require (at_once =? 1)%N else SingleFaultsOnly; one_fault (fault_model f) p start allowed
    | Some keys => several_faults (fault_model f) p at_once keys (tail_combine limits counters) start allowed
    end in
  let* (g, later) := next_waits f levels waits (hd 0%uint63 struck) g in
  let* (g, counters) := next_counters (spacing f) (tail_combine (input_list p) inputs) struck limits counters g in
  Ok (g, (bad, variables next later counters)).

Definition longest_wait (f : faults) : N := N.max (N.pred (spacing f)) (quiet f).

Definition check_invariant (f : faults) (at_once : N) (all : list limit) (p : program) (i : invariant) : result unit :=
  let limits := if with_counters i then live_limits p all else [] in
  require (longest_wait f <=? 4194304)%N && forallb (fun x => width (spacing f) x <=? 4194304)%N limits &&
    (at_once <=? 64)%N else TooLarge;
  let levels := below (longest_wait f) in
  let* _ := check_initially f limits p levels (clauses i) in
  let* (g, state) := fresh_for (cells p) (empty_graph (node_count p)) in
  let* (g, waits) := fresh_for levels g in
  let* (g, counters) := fresh_counters (spacing f) limits g in
  let* g := assume_clauses (variables state waits counters) (clauses i) g in
  let* (g, (bad, next)) := transition f at_once (tally_keys i) limits p levels g state waits counters in
  let* g := derive_lemmas (lemmas i) g in
  let* _ := within (AtLine (fst (safe_proof i))) (prove g [neg (high bad)] (snd (safe_proof i))) in
  require (count (keeps_proofs i) =? count (clauses i))%N else WrongKeepsCount;
  check_all (fun '((_, clause), (line, proof)) =>
    within (AtLine line) (let* literals := instantiate next clause in prove g literals proof))
  (tail_combine (clauses i) (keeps_proofs i)).
