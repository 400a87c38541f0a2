(* A problem's netlist on machine integers, ready to be evaluated many times. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Table Checker.Sheet Checker.Result.
Import ListNotations.

(* Constants, inputs and cells are leaves: they get their values before a cycle is evaluated. *)
Inductive operation := Leaf | OpBuf (a : int) | OpNot (a : int) | OpAnd (a b : int) | OpOr (a b : int).

Record cell := CellAt { cell_node : int; cell_start : bool; cell_next : int }.

Record program := Program {
  node_count : int;
  operations : list operation;
  suffixes : table (list operation); (* the operations from each node on *)
  constants : list (int * bool);
  input_list : list int;
  cells : list cell;
  sites : list int; (* the nodes that the fault model strikes *)
  leaf_table : table bool;
  site_table : table bool;
  bad_node : int;
  (* Memory that each run clears and uses, since new sheets would keep the collector busy. *)
  value_space : sheet; mark_space : sheet; index_space : sheet
}.

Definition operation_of (g : gate) : operation :=
  match g with
  | Const _ | Input | Cell _ _ => Leaf
  | Buf a => OpBuf (int_of a)
  | Not a => OpNot (int_of a)
  | And a b => OpAnd (int_of a) (int_of b)
  | Or a b => OpOr (int_of a) (int_of b)
  end.

Definition is_leaf (g : gate) : bool := match g with Const _ | Input | Cell _ _ => true | _ => false end.

Definition collect {A} (pick : N -> node -> list A) (all : list node) : list A :=
  flat_map_numbered (fun '(n, x) => pick n x) all.

Definition cell_at (n : N) (x : node) : list cell :=
  match gate_of x with Cell start next => [CellAt (int_of n) start (int_of next)] | _ => [] end.

Fixpoint note_suffixes (ops : list operation) (n : int) (t : table (list operation)) : table (list operation) :=
  match ops with [] => t | _ :: rest => note_suffixes rest (n + 1) (put t n ops) end.

Definition program_of (m : model) (c : circuit) : program :=
  let all := nodes c in
  let ops := tail_map (fun x => operation_of (gate_of x)) all in
  let total := int_of (count (nodes c)) in
  let where_node test := collect (fun n x => if test x : bool then [int_of n] else []) all in
  let struck := where_node (fun x => is_site x && model_strikes m (gate_of x)) in
  {| node_count := total;
     operations := ops;
     suffixes := note_suffixes ops 0 (new_table total []);
     constants := collect (fun n x => match gate_of x with Const b => [(int_of n, b)] | _ => [] end) all;
     input_list := where_node (fun x => is_input (gate_of x));
     cells := collect cell_at all;
     sites := struck;
     leaf_table := mark (where_node (fun x => is_leaf (gate_of x))) (new_table total false);
     site_table := mark struck (new_table total false);
     bad_node := int_of (bad c);
     value_space := new_sheet total; mark_space := new_sheet total; index_space := new_sheet (index_size total) |}.

Definition compile (p : problem) : result program :=
  require (count (nodes (netlist p)) <? 2147483648)%N else TooLarge;
  Ok (program_of (fault_model (problem_faults p)) (netlist p)).

(** * Giving the leaves their values, in any kind of table *)

Section Load.
Context {T V : Type} (write : T -> int -> V -> T) (of_bit : bool -> V).

Fixpoint write_all {A} (key : A -> int) (leaves : list A) (values : list V) (t : T) : T :=
  match leaves, values with x :: leaves, v :: values => write_all key leaves values (write t (key x) v) | _, _ => t end.

Definition load_leaves (p : program) (state inputs : list V) (t : T) : T :=
  let t := fold_left (fun t '(n, b) => write t n (of_bit b)) (constants p) t in
  write_all cell_node (cells p) state (write_all (fun n => n) (input_list p) inputs t).

End Load.

(* The number of cycles before the next fault may come, one cycle later. *)
Definition next_wait (f : faults) (struck : bool) (wait : N) : N := N.pred (if struck then spacing f else wait).
