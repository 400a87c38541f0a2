(* Netlists, and how they run with and without faults. *)
From Coq Require Import Bool List NArith FMapPositive.
Import ListNotations.
Local Open Scope N_scope.

(** * Signals *)

Inductive signal := Zero | One | Glitch.

Definition of_bool (b : bool) : signal := if b then One else Zero.

Definition not3 (a : signal) : signal :=
  match a with Zero => One | One => Zero | Glitch => Glitch end.

Definition and3 (a b : signal) : signal :=
  match a, b with Zero, _ | _, Zero => Zero | One, One => One | _, _ => Glitch end.

Definition or3 (a b : signal) : signal :=
  match a, b with One, _ | _, One => One | Zero, Zero => Zero | _, _ => Glitch end.

(* What a cell stores. If a glitch reaches it, it stores [choice]. *)
Definition latch (a : signal) (choice : bool) : bool :=
  match a with Zero => false | One => true | Glitch => choice end.

(** * Circuits: nodes are numbered from 0 and refer to each other by number *)

Inductive gate :=
| Const (b : bool)
| Input
| Cell (start : bool) (next : N)
| Buf (a : N)
| Not (a : N)
| And (a b : N)
| Or (a b : N).

Record node := Node { gate_of : gate; is_site : bool }.

Record circuit := Circuit { nodes : list node; outputs : list N }.

Definition size (c : circuit) : N := N.of_nat (length (nodes c)).
Definition node_at (c : circuit) (n : N) : node := nth (N.to_nat n) (nodes c) (Node (Const false) false).
Definition gate_at (c : circuit) (n : N) : gate := gate_of (node_at c n).

Definition is_input (g : gate) : bool := match g with Input => true | _ => false end.
Definition is_cell (g : gate) : bool := match g with Cell _ _ => true | _ => false end.

(* The input nodes in order; input number [j] is the [j]th of them. *)
Definition input_nodes (c : circuit) : list N :=
  filter (fun n => is_input (gate_at c n)) (map N.of_nat (seq 0 (length (nodes c)))).

(* A gate's operands come before it; a cell may latch any node. *)
Definition well_formed_gate (count n : N) (g : gate) : Prop :=
  match g with
  | Const _ | Input => True
  | Cell _ next => next < count
  | Buf a | Not a => a < n
  | And a b | Or a b => a < n /\ b < n
  end.

Definition well_formed_circuit (c : circuit) : Prop :=
  (forall n, well_formed_gate (size c) n (gate_at c n)) /\ (forall y, In y (outputs c) -> y < size c).

(** * One cycle *)

Inductive model := ModelSet | ModelFlip | ModelSeu.

Definition strike (m : model) (a : signal) : signal :=
  match m with ModelSet => Glitch | ModelFlip | ModelSeu => not3 a end.

(* The bit that each cell holds, by node. *)
Definition state := N -> bool.

(* All that the world decides in one cycle: the bit at each input node, the node that is struck, if any, and what each
   cell stores should a glitch reach it. *)
Record event := Event { inputs : N -> bool; fault : option N; choices : N -> bool }.

Definition gate_value (q : state) (e : event) (value : N -> signal) (n : N) (g : gate) : signal :=
  match g with
  | Const b => of_bool b
  | Input => of_bool (inputs e n)
  | Cell _ _ => of_bool (q n)
  | Buf a => value a
  | Not a => not3 (value a)
  | And a b => and3 (value a) (value b)
  | Or a b => or3 (value a) (value b)
  end.

Definition after_fault (m : model) (e : event) (n : N) (a : signal) : signal :=
  match fault e with Some hit => if hit =? n then strike m a else a | None => a end.

(* The signals of the nodes evaluated so far. *)
Definition table := PositiveMap.t signal.
Definition read (t : table) (n : N) : signal :=
  match PositiveMap.find (N.succ_pos n) t with Some a => a | None => Zero end.
Definition write (t : table) (n : N) (a : signal) : table := PositiveMap.add (N.succ_pos n) a t.

Fixpoint evaluate (m : model) (q : state) (e : event) (rest : list node) (n : N) (t : table) : table :=
  match rest with
  | [] => t
  | x :: rest =>
      evaluate m q e rest (N.succ n) (write t n (after_fault m e n (gate_value q e (read t) n (gate_of x))))
  end.

(* The signal at each node in a cycle that starts in state [q]. *)
Definition values (m : model) (c : circuit) (q : state) (e : event) : N -> signal :=
  read (evaluate m q e (nodes c) 0 (PositiveMap.empty signal)).

Definition initial_state (c : circuit) : state :=
  fun n => match gate_at c n with Cell start _ => start | _ => false end.

Definition next_state (c : circuit) (e : event) (value : N -> signal) : state :=
  fun n => match gate_at c n with Cell _ next => latch (value next) (choices e n) | _ => false end.

(** * Runs: an event for each cycle, counted from 0 *)

Definition scenario := nat -> event.

Fixpoint state_at (m : model) (c : circuit) (s : scenario) (t : nat) : state :=
  match t with
  | O => initial_state c
  | S t => next_state c (s t) (values m c (state_at m c s t) (s t))
  end.

Definition signal_at (m : model) (c : circuit) (s : scenario) (t : nat) : N -> signal :=
  values m c (state_at m c s t) (s t).

(* Without faults, neither the model nor the choices play a part. *)
Definition fault_free (x : nat -> N -> bool) : scenario := fun t => Event (x t) None (fun _ => false).

Definition fault_free_signal (c : circuit) (x : nat -> N -> bool) (t : nat) : N -> signal :=
  signal_at ModelSet c (fault_free x) t.
