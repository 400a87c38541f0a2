(* Fault-free symbolic runs: the two that prove the classes, hypotheses and facts, and the twins that use them. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Sheet Checker.Result Checker.Evidence
  Checker.Program Checker.Graph Checker.Symbolic Checker.Steps.
Import ListNotations.

Definition slot (tm : timing) (t : N) : N :=
  (if t <? warmup tm then t else warmup tm + (t - warmup tm) mod timing_period tm)%N.

Local Open Scope uint63_scope.

(** * Where a run begins *)

Definition initial_values (p : program) : list int := tail_map (fun x => value_of_bool (cell_start x)) (cells p).

Definition signed (literal v : int) : int := if plain literal then v else invert v.

(* The general state of the classes. *)
Definition general_state (p : program) (classes : list equality) (g : graph) : result (graph * list int) :=
  let class_of := tree_of (tail_map (fun e => (left_node e, right_literal e)) classes) in
  let free := tail_filter (fun n => if tree_find class_of n then false else true) (tail_map cell_node (cells p)) in
  let* (g, variables) := fresh_values free g in
  let roots := tail_app (tail_map (fun '(n, b) => (n, value_of_bool b)) (constants p)) (tail_combine free variables) in
  let root_value := tree_of roots in
  traverse (fun g x =>
    let n := cell_node x in
    let class := tree_find class_of n in
    match tree_find root_value (match class with Some literal => literal >> 1 | None => n end) with
    | Some v => Ok (g, match class with Some literal => signed literal v | None => v end)
    | None => Fail (WrongClass n)
    end) (cells p) g.

(** * Equalities *)

Definition sides (p : program) (c : cycle) (e : equality) : result (int * int) :=
  let* v := value_of p false c (left_node e) in
  let* w := value_of p false c (right_literal e >> 1) in
  let* x := exact_literal v in
  let* y := exact_literal (signed (right_literal e) w) in
  Ok (x, y).

Definition check_equality (p : program) (c : cycle) (e : equality) : result unit :=
  let* (x, y) := sides p c e in require x =? y else SidesDiffer (left_node e) x y; Ok tt.

Definition assume_equality (p : program) (c : cycle) (e : equality) : result cycle :=
  let* (x, y) := sides p c e in Ok (with_graph c (add_lemma (add_lemma (graph_of c) [neg x; y]) [x; neg y])).

(** * Runs *)

(* The values of the cells and the inputs in one cycle, and of all nodes below [frame_stop]. *)
Record frame := Frame { frame_state : list int; frame_inputs : list int; frame_stop : int; frame_values : sheet }.

(* [past] lists the cycles that the run has left, the latest first. *)
Record progress := Progress { now : cycle; clock : N; current_inputs : list int; past : list frame }.

Definition current_frame (p : program) (r : progress) : frame :=
  let t := node_values (now r) in
  let stop := match sites p with n :: _ => if n <? cursor (now r) then n else cursor (now r) | [] => 0 end in
  Frame (tail_map (fun x => entry t (cell_node x)) (cells p)) (current_inputs r) stop (prefix_of t stop).

(* The run's cycles in order, the current one included. *)
Definition frames_of (p : program) (r : progress) : list frame := rev' (current_frame p r :: past r).

Definition enter_free (p : program) (g : graph) (state : list int) (t : sheet) (time : N) (left : list frame) :=
  let* (g, inputs) := fresh_values (input_list p) g in Ok (Progress (enter p g state inputs t) time inputs left).

Section Run.
(* [known] gives the equality that a step names, and [at_next] checks a finished cycle; both are told the cycle. *)
Variables (m : model) (p : program) (known : N -> N -> result equality) (at_next : N -> cycle -> result unit).

Definition with_cycle (r : progress) (c : cycle) : progress := Progress c (clock r) (current_inputs r) (past r).

Definition free_step (r : progress) (s : step) : result progress :=
  match s with
  | Known i => let* e := known (clock r) i in let* c := assume_equality p (now r) e in Ok (with_cycle r c)
  | Next =>
      let* c := evaluate_upto m None (node_count p) (now r) in
      let* _ := at_next (clock r) c in
      let left := current_frame p (with_cycle r c) :: past r in
      let* (g, state) := latch_cells p c in
      enter_free p g (tail_map exactly state) (node_values c) (N.succ (clock r)) left
  | _ => let* c := inner_step m p None (now r) s in Ok (with_cycle r c)
  end.

Definition take_steps (run : free_run) : progress -> result progress :=
  let take r '(line, s) := let time := clock r in within (fun why => InCycle time (AtLine line why)) (free_step r s) in
  fold_checked take (free_steps run).

(* The graph is made here, so that no caller holds on to its first version and thereby to all its history. *)
Definition run_free (start : graph -> result (graph * list int)) (run : free_run) : result progress :=
  let* (g, state) := start (empty_graph (node_count p)) in
  let* r := enter_free p g state (value_table p) 0 [] in
  take_steps run r.

End Run.

Section Uses.
(* A run's cycle 0 has the slot [origin]. *)
Variables (m : model) (p : program) (w : twin_runs) (origin : N) (start : graph -> result (graph * list int)).

Definition check_cycle (time : N) (c : cycle) : result unit :=
  let here := slot (timing_of w) (origin + time) in
  let* _ := check_bad p c in
  check_all (fun '(s, e) => if (s =? here)%N then check_equality p c e else Ok tt) (facts w).

(* What the induction shows of the first cycle of each period. *)
Definition inductive_equalities : list equality := tail_app (classes w) (hypotheses w).

Definition nothing_known (_ _ : N) : result equality := Fail StepNotAllowed.

(* The induction step may assume the hypotheses in its cycle 0. Their numbers follow those of the classes. *)
Definition known_hypothesis (numbered : number_map (option equality)) (time i : N) : result equality :=
  match time, lookup numbered i with 0%N, Some (Some e) => Ok e | _, _ => Fail StepNotAllowed end.

Definition numbered_hypotheses : number_map (option equality) :=
  by_position (tail_app (tail_map (fun _ => None) (classes w)) (tail_map Some (hypotheses w))).

Definition proving_run (known : N -> N -> result equality) (length : N) (run : free_run) : result unit :=
  let* r := run_free m p known check_cycle start run in
  require (clock r =? length)%N else AtLine (end_line run) WrongLength;
  within (AtLine (end_line run)) (check_all (check_equality p (now r)) inductive_equalities).

Definition all_facts : list (N * equality) :=
  tail_app (tail_map (pair (warmup (timing_of w))) inductive_equalities) (facts w).

Definition known_fact (numbered_facts : number_map (N * equality)) (time i : N) : result equality :=
  match lookup numbered_facts i with
  | None => Fail NoSuchFact
  | Some (s, e) => require (s =? slot (timing_of w) (origin + time))%N else WrongSlot; Ok e
  end.

(* The graph at the twin's end, and its cycles in order. *)
Definition twin_run (known : N -> N -> result equality) (run : free_run) : result (graph * list frame) :=
  let* r := run_free m p known (fun _ _ => Ok tt) start run in
  Ok (graph_of (now r), frames_of p r).

End Uses.
