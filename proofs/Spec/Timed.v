(* What a timed certificate claims: a model over dense time, its runs, and the two kinds of goal. Variables and clocks
   are numbered from 0 here, so the file's clock 1 is clock 0. *)
From Coq Require Import List ZArith QArith.
Import ListNotations.
Local Open Scope Z_scope.

(** * Models *)

Inductive operator := Add | Sub | Mul | Div | Rem | And | Or | Xor | Equal | Less | AtMost.

Inductive expression :=
| Num (n : Z)
| Var (v : nat)
| Select (index : expression) (options : list expression)
| Binary (op : operator) (a b : expression).

(* The sum of coefficient times clock is below [limit], or at most that. *)
Record constraint := { strict : bool; limit : Z; terms : list (Z * nat) }.

Inductive statement :=
| Assume (e : expression)
| Assign (v : nat) (e : expression)
| Test (c : constraint)
| Reset (clock : nat) (n : Z)
| Seq (parts : list statement)
| Choice (parts : list statement)
| Case (index : expression) (parts : list statement).

(* A variable that is not [kept] is a transient: it is 0 in every state. *)
Record variable := { low : Z; high : Z; kept : bool }.

Record model := {
  variables : list variable;
  invariants : list (expression * constraint);
  urgent : expression;
  start : statement;
  next : statement }.

(** * Moves: the half of a step that reads no clock *)

(* [f] of item [i], or of the last if there is no such item. *)
Definition pick {A B} (f : A -> B) (if_empty : B) : list A -> Z -> B :=
  fix go l i :=
    match l with
    | [] => if_empty
    | [x] => f x
    | x :: rest => if i =? 0 then f x else go rest (Z.pred i)
    end.

Definition operate (op : operator) (a b : Z) : Z :=
  match op with
  | Add => a + b | Sub => a - b | Mul => a * b | Div => Z.quot a b | Rem => Z.rem a b
  | And => Z.land a b | Or => Z.lor a b | Xor => Z.lxor a b
  | Equal => Z.b2z (a =? b) | Less => Z.b2z (a <? b) | AtMost => Z.b2z (a <=? b)
  end.

Fixpoint value (s : list Z) (e : expression) : Z :=
  match e with
  | Num n => n
  | Var v => nth v s 0
  | Select index options => pick (value s) 0 options (value s index)
  | Binary op a b => operate op (value s a) (value s b)
  end.

Definition is_met (s : list Z) (e : expression) : bool := negb (value s e =? 0).

Fixpoint replace {A} (l : list A) (i : nat) (x : A) : list A :=
  match l, i with [], _ => [] | _ :: rest, O => x :: rest | y :: rest, S i => y :: replace rest i x end.

Record move := Move { values : list Z; tests : list constraint; resets : list (nat * Z) }.

Definition in_range (m : model) (v : nat) (n : Z) : bool :=
  match nth_error (variables m) v with Some x => (low x <=? n) && (n <=? high x) | None => false end.

(* The ways in which a statement continues the move [a]. *)
Fixpoint continue (m : model) (s : statement) (a : move) : list move :=
  match s with
  | Assume e => if is_met (values a) e then [a] else []
  | Assign v e =>
      let n := value (values a) e in if in_range m v n then [Move (replace (values a) v n) (tests a) (resets a)] else []
  | Test c => [Move (values a) (tests a ++ [c]) (resets a)]
  | Reset x n => [Move (values a) (tests a) (resets a ++ [(x, n)])]
  | Seq parts => fold_left (fun so_far part => flat_map (continue m part) so_far) parts [a]
  | Choice parts => flat_map (fun part => continue m part a) parts
  | Case index parts => pick (fun part => continue m part a) [] parts (value (values a) index)
  end.

Definition moves (m : model) (first : bool) (state : list Z) : list move :=
  continue m (if first then start m else next m) (Move state [] []).

Fixpoint clear_transients (xs : list variable) (s : list Z) : list Z :=
  match xs, s with x :: xs, n :: s => (if kept x then n else 0) :: clear_transients xs s | _, _ => [] end.

Definition state_after (m : model) (a : move) : list Z := clear_transients (variables m) (values a).
Definition zero_state (m : model) : list Z := map (fun _ => 0) (variables m).

Definition invariant (m : model) (state : list Z) : list constraint :=
  map snd (filter (fun i => is_met state (fst i)) (invariants m)).

(** * Runs *)

Local Open Scope Q_scope.

Definition clocks := nat -> Q.

Definition weighted_sum (v : clocks) (l : list (Z * nat)) : Q :=
  fold_right (fun term sum => inject_Z (fst term) * v (snd term) + sum) 0 l.

Definition satisfies (v : clocks) (c : constraint) : Prop :=
  if strict c then weighted_sum v (terms c) < inject_Z (limit c) else weighted_sum v (terms c) <= inject_Z (limit c).

Definition wait (d : Q) (v : clocks) : clocks := fun x => v x + d.
Definition reset (v : clocks) (r : nat * Z) : clocks := fun x => if Nat.eqb x (fst r) then inject_Z (snd r) else v x.

(* A step lets time pass, and then takes a move. Whether a sequence of steps is a run, [legal] says. *)
Record step := { delay : Q; taken : move }.
Definition steps := nat -> step.

(* The state, the clocks and the time before step [n] and its delay. *)
Definition state_at (m : model) (r : steps) (n : nat) : list Z :=
  match n with O => zero_state m | S n => state_after m (taken (r n)) end.

Fixpoint clocks_at (r : steps) (n : nat) : clocks :=
  match n with
  | O => fun _ => 0
  | S n => fold_left reset (resets (taken (r n))) (wait (delay (r n)) (clocks_at r n))
  end.

Fixpoint time_at (r : steps) (n : nat) : Q := match n with O => 0 | S n => time_at r n + delay (r n) end.

(* Invariants are convex, so one that holds before and after a delay holds throughout. *)
Record legal (m : model) (r : steps) (n : nat) : Prop := {
  forwards : 0 <= delay (r n);
  at_once : n = O \/ is_met (state_at m r n) (urgent m) = true -> delay (r n) == 0;
  may_wait : n <> O -> Forall (satisfies (wait (delay (r n)) (clocks_at r n))) (invariant m (state_at m r n));
  is_move : In (taken (r n)) (moves m (Nat.eqb n 0) (state_at m r n));
  passes : Forall (satisfies (wait (delay (r n)) (clocks_at r n))) (tests (taken (r n)));
  may_enter : Forall (satisfies (clocks_at r (S n))) (invariant m (state_at m r (S n))) }.

(** * Goals *)

Inductive goal := Never (e : expression) | Finitely (waiting : expression) (fair : list expression).

Definition meets (s : step) (e : expression) : Prop := is_met (values (taken s)) e = true.
Definition diverges (r : steps) : Prop := forall t, exists n, t <= time_at r n.
Definition recurs (r : steps) (e : expression) : Prop := forall i, exists n, (i <= n)%nat /\ meets (r n) e.

Definition refutes (m : model) (g : goal) (r : steps) : Prop :=
  match g with
  | Never e => exists n, (forall i, (i <= n)%nat -> legal m r i) /\ meets (r n) e
  | Finitely waiting fair => (forall n, legal m r n) /\ diverges r /\ Forall (recurs r) (waiting :: fair)
  end.

Definition fails (m : model) (g : goal) : Prop := exists r, refutes m g r.
Definition holds (m : model) (g : goal) : Prop := ~ fails m g.
