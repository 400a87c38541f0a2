(* Evaluates one cycle from one state under up to 63 events at once, each in one bit of a word. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Spec.Netlist Checker.Lists Checker.Table Checker.Program.
Import ListNotations.
Local Open Scope uint63_scope.

(* What one lane meets: the bit at each input node, and the struck node. *)
Record job := Job { job_input : int -> bool; job_site : option int }.

(* The lanes in which a signal is 1, and those in which it is 1 or a glitch. *)
Record rails := Rails { surely : int; maybe : int }.

Definition complement (w : int) : int := w lxor max_int.

Fixpoint lanes_where (test : job -> bool) (jobs : list job) : int :=
  match jobs with [] => 0 | j :: rest => lanes_where test rest << 1 lor (if test j then 1 else 0) end.

Definition strikes_node (n : int) (j : job) : bool := match job_site j with Some site => site =? n | None => false end.

(* The part of the work that is the same for every state. *)
Record batch := Batch { used_lanes : int; input_rails : list rails; struck_operations : list (operation * int) }.

Definition steady_rails (w : int) : rails := Rails w w.
Definition rails_of_bool (b : bool) : rails := steady_rails (if b then max_int else 0).

Fixpoint with_strikes (jobs : list job) (ops : list operation) (n : int) (done : list (operation * int)) :=
  match ops with
  | [] => rev' done
  | op :: rest => with_strikes jobs rest (n + 1) ((op, lanes_where (strikes_node n) jobs) :: done)
  end.

Definition batch_of (p : program) (jobs : list job) : batch :=
  {| used_lanes := lanes_where (fun _ => true) jobs;
     input_rails := tail_map (fun n => steady_rails (lanes_where (fun j => job_input j n) jobs)) (input_list p);
     struck_operations := with_strikes jobs (operations p) 0 [] |}.

Definition not_rails (a : rails) : rails := Rails (complement (maybe a)) (complement (surely a)).

Definition operation_rails (t : table rails) (n : int) (op : operation) : rails :=
  match op with
  | Leaf => get t n
  | OpBuf a => get t a
  | OpNot a => not_rails (get t a)
  | OpAnd a b => let x := get t a in let y := get t b in Rails (surely x land surely y) (maybe x land maybe y)
  | OpOr a b => let x := get t a in let y := get t b in Rails (surely x lor surely y) (maybe x lor maybe y)
  end.

Definition blend (lanes inside outside : int) : int := (lanes land inside) lor (complement lanes land outside).

Definition strike_rails (m : model) (lanes : int) (a : rails) : rails :=
  let struck := match m with ModelSet => Rails 0 max_int | ModelFlip | ModelSeu => not_rails a end in
  Rails (blend lanes (surely struck) (surely a)) (blend lanes (maybe struck) (maybe a)).

Definition update_rails (t : table rails) (n : int) (a : rails) : table rails :=
  let old := get t n in if (surely old =? surely a) && (maybe old =? maybe a) then t else put t n a.

Fixpoint run_lanes (m : model) (ops : list (operation * int)) (n : int) (t : table rails) : table rails :=
  match ops with
  | [] => t
  | (op, lanes) :: rest => run_lanes m rest (n + 1) (update_rails t n (strike_rails m lanes (operation_rails t n op)))
  end.

(* The signals of a cycle that starts with [bits] in the cells. The table [t] is only space to work in. *)
Definition lane_values (m : model) (p : program) (b : batch) (bits : list bool) (t : table rails) : table rails :=
  let t := load_leaves update_rails rails_of_bool p (tail_map rails_of_bool bits) (input_rails b) t in
  run_lanes m (struck_operations b) 0 t.

Definition lane_table (p : program) : table rails := new_table (node_count p) (steady_rails 0).
