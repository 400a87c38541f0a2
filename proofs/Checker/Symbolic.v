(* One cycle of a problem, run on a graph. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Checker.Lists Checker.Table Checker.Sheet Checker.Result Checker.Program Checker.Graph
  Checker.Lrat.
Import ListNotations.
Local Open Scope uint63_scope.

(** * Values: the literals [low] and [high] in one word *)

Definition pack (low high : int) : int := low << 31 + high.
Definition low (v : int) : int := v >> 31.
Definition high (v : int) : int := low_bits v 31.

Definition exactly (x : int) : int := pack x x.
Definition literal_of_bool (b : bool) : int := if b then 1 else 0.
Definition value_of_bool (b : bool) : int := exactly (literal_of_bool b).
Definition invert (v : int) : int := pack (neg (high v)) (neg (low v)).
Definition is_exact (v : int) : bool := low v =? high v.

Definition exact_literal (v : int) : result int := require is_exact v else MayGlitch (low v) (high v); Ok (low v).

(* Without a glitch, the second rail would only find the first one's result again. *)
Definition on_rails (combine : graph -> int -> int -> result (graph * int)) (g : graph) (v w : int) :=
  let* (g, x) := combine g (low v) (low w) in
  if is_exact v && is_exact w then Ok (g, exactly x)
  else let* (g, y) := combine g (high v) (high w) in Ok (g, pack x y).

Definition operation_value (g : graph) (t : sheet) (n : int) (op : operation) : result (graph * int) :=
  match op with
  | Leaf => Ok (g, entry t n)
  | OpBuf a => Ok (g, entry t a)
  | OpNot a => Ok (g, invert (entry t a))
  | OpAnd a b => on_rails make_and g (entry t a) (entry t b)
  | OpOr a b => on_rails make_or g (entry t a) (entry t b)
  end.

(* Most gates have a constant operand, or need no graph for another reason. Their value is found here at a fraction of
   the cost, and is the same. [undecided] is no value. *)
Definition undecided : int := 9223372036854775807.
Definition true_value : int := Eval compute in value_of_bool true.

Definition shortcut (wins loses v w : int) : int :=
  if v =? loses then w else if (w =? loses) || (v =? w) then v
  else if (v =? wins) || (w =? wins) then wins else undecided.

Definition plain_value (t : sheet) (n : int) (op : operation) : int :=
  match op with
  | Leaf => entry t n
  | OpBuf a => entry t a
  | OpNot a => invert (entry t a)
  | OpAnd a b => shortcut 0 true_value (entry t a) (entry t b)
  | OpOr a b => shortcut true_value 0 (entry t a) (entry t b)
  end.

(** * The nodes that are struck *)

(* Each has the entry 1, and none is below [lowest]. *)
Record targets := Targets { lowest : int; marks : sheet }.

Definition targets_of (p : program) (nodes : list int) : targets :=
  Targets (fold_left (fun least n => if n <? least then n else least) nodes (node_count p))
    (fold_left (fun t n => with_entry t n 1) nodes (cleared (mark_space p))).

Definition in_group (group : option targets) (n : int) : bool :=
  match group with Some members => entry (marks members) n =? 1 | None => false end.

(** * A cycle in progress *)

Record cycle := Cycle { graph_of : graph; node_values : sheet; cursor : int; remaining : list operation }.

Definition with_graph (c : cycle) (g : graph) : cycle := Cycle g (node_values c) (cursor c) (remaining c).

(* Enters a cycle with the given values of the cells and the inputs. The sheet [t] is only space to work in. *)
Definition enter (p : program) (g : graph) (state inputs : list int) (t : sheet) : cycle :=
  Cycle g (load_leaves with_entry value_of_bool p state inputs t) 0 (operations p).

Definition value_table (p : program) : sheet := cleared (value_space p).

Definition fresh_values {A} (l : list A) (g : graph) : result (graph * list int) :=
  let* (g, xs) := fresh_for l g in Ok (g, tail_map exactly xs).

Section Advance.
(* Each node of the [group] has its value passed through [hit], which may keep notes of its own. *)
Context {notes : Type} (group : option targets) (hit : graph -> notes -> int -> result (graph * (notes * int))).

Fixpoint advance_from (stop : int) (ops : list operation) (n : int) (g : graph) (t : sheet) (s : notes) :=
  match ops with
  | [] => Ok (Cycle g t n ops, s)
  | op :: rest =>
      if n <? stop then
        let v := if in_group group n then undecided else plain_value t n op in
        if v =? undecided then
          let* (g, v) := operation_value g t n op in
          if in_group group n
          then let* (g, (s, v)) := hit g s v in advance_from stop rest (n + 1) g (with_entry t n v) s
          else advance_from stop rest (n + 1) g (with_entry t n v) s
        else advance_from stop rest (n + 1) g (with_entry t n v) s
      else Ok (Cycle g t n ops, s)
  end.

(* Evaluates the nodes from the cursor up to [stop]. *)
Definition advance (stop : int) (c : cycle) (s : notes) : result (cycle * notes) :=
  advance_from stop (remaining c) (cursor c) (graph_of c) (node_values c) s.

End Advance.

Definition latch_value (g : graph) (v : int) : result (graph * int) :=
  if is_exact v then Ok (g, low v)
  else
    let* (g, choice) := fresh g in
    let* (g, x) := make_and g (high v) choice in
    make_or g (low v) x.

(* The literals of the next state, after a cycle whose nodes have all been evaluated. *)
Definition latch_cells (p : program) (c : cycle) : result (graph * list int) :=
  let t := node_values c in traverse (fun g x => latch_value g (entry t (cell_next x))) (cells p) (graph_of c).

(* The value of a node that has one. While a fault strikes, a leaf has its value only once the cursor has passed it. *)
Definition value_of (p : program) (striking : bool) (c : cycle) (n : int) : result int :=
  require (n <? cursor c) || negb striking && get (leaf_table p) n else NoValue n;
  Ok (entry (node_values c) n).

Definition merge (p : program) (striking : bool) (c : cycle) (n x : int) (from_high to_low : list int) : result cycle :=
  let* v := value_of p striking c n in
  let* _ := within (InMerge false) (prove (graph_of c) [neg (high v); x] from_high) in
  let* _ := within (InMerge true) (prove (graph_of c) [low v; neg x] to_low) in
  Ok (Cycle (graph_of c) (with_entry (node_values c) n (exactly x)) (cursor c) (remaining c)).

Definition check_bad (p : program) (c : cycle) : result unit :=
  let v := entry (node_values c) (bad_node p) in require v =? 0 else BadNotZero (low v) (high v); Ok tt.
