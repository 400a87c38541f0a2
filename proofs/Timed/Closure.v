(* Checks that a goal holds. The nodes are closed under steps, so every run stays among them. For [Never] no node has a
   step that meets the condition. For [Finitely] ranks never rise, and the nodes of one rank avoid a condition or the
   tick, a step that meets the first condition at least a period after the tick before. *)
From Coq Require Import Bool List ZArith Uint63.
From Ftx Require Import Spec.Timed Checker.Lists Checker.Tree Checker.Store Timed.Zone Timed.Evidence.
Import ListNotations.
Local Open Scope uint63_scope.

(* Leaving out any other constraint only makes a zone larger. *)
Definition differences_of (c : constraint) : list difference :=
  let between i j := [Difference i j (bound_of (strict c) (limit c))] in
  match terms c with
  | [] => between O O
  | [(1%Z, x)] => between (S (S x)) O
  | [((-1)%Z, y)] => between O (S (S y))
  | [(1%Z, x); ((-1)%Z, y)] | [((-1)%Z, y); (1%Z, x)] => between (S (S x)) (S (S y))
  | _ => []
  end.
Definition differences : list constraint -> list difference := flat_map differences_of.

(* A state with what all steps into it need. *)
Record location := { place : list Z; stays : list difference; is_urgent : bool; numbered_nodes : tree node }.

Definition number_from {A B} (add : B -> int -> A -> B) (first : int) (empty : B) (l : list A) : B :=
  snd (fold_left (fun '(i, so_far) x => (i + 1, add so_far i x)) l (first, empty)).

Definition location_of (m : model) (state : list Z) (l : list node) : location :=
  {| place := state; stays := differences (invariant m state); is_urgent := is_met state (urgent m);
     numbered_nodes := number_from tree_add 1 Tip l |}.

Definition locate (m : model) (s : listed_state) : location := location_of m (state_values s) (nodes s).

Definition locations (m : model) (l : list listed_state) : store location :=
  number_from (fun so_far i s => assign so_far i (locate m s)) 0
    (new_store (fold_left (fun n _ => n + 1) l 0) (location_of m [] [])) l.

(* A move as it acts on zones. *)
Record edge := { edge_values : list Z; guard : list difference; updates : list assignment; target : location }.

Definition edge_of (m : model) (all : store location) (a : move) (number : int) : edge :=
  let state := state_after m a in
  let listed := fetch all number in
  {| edge_values := values a; guard := differences (tests a);
     updates := map (fun r => assignment_of (S (S (fst r))) (snd r)) (resets a);
     target := if same_state (place listed) state then listed else location_of m state [] |}.

Definition with_tick (p : Z) (e : edge) : edge :=
  {| edge_values := edge_values e; guard := Difference 0 1 (bound_of false (- p)) :: guard e;
     updates := assignment_of 1 0 :: updates e; target := target e |}.

Definition successor (z : zone) (e : edge) : option zone :=
  match intersect z (guard e) with
  | None => None
  | Some z =>
      match intersect (fold_left set_coordinate (updates e) z) (stays (target e)) with
      | None => None
      | Some z => if is_urgent (target e) then Some z else intersect (elapse z) (stays (target e))
      end
  end.

Definition covering (z : zone) (e : edge) (hint : int) : option node :=
  match tree_find (numbered_nodes (target e)) hint with
  | Some n => if included z (node_zone n) then Some n else None
  | None => None
  end.

Section Node.
Variables (g : goal) (p : Z) (from : node) (z : zone).
Let line := node_line from.

Definition check_safe (bad : expression) (i : int) (e : edge) (hint : int) : outcome unit :=
  match successor z e with
  | None => Accepted tt
  | Some z =>
      require negb (is_met (edge_values e) bad) else line, GoalIsMet i in
      if covering z e hint then Accepted tt else Rejected line (NotCovered i)
  end.

(* [forbidden] says that this step does what its node avoids. *)
Definition check_ranked (forbidden : bool) (i : int) (e : edge) (hint : int) : outcome unit :=
  match successor z e with
  | None => Accepted tt
  | Some z =>
      match covering z e hint with
      | None => Rejected line (NotCovered i)
      | Some to =>
          if rank to <? rank from then Accepted tt else
          require rank to =? rank from else line, RankRises i in
          require Nat.eqb (avoids to) (avoids from) && negb forbidden else line, NotAvoided i in Accepted tt
      end
  end.

Definition check_live (waiting : expression) (fair : list expression) (i : int) (e : edge) (hint tick_hint : int) :=
  let forbidden tick := match avoids from with O => tick | S k => is_met (edge_values e) (nth k fair waiting) end in
  let! _ := check_ranked (forbidden false) i e hint in
  if is_met (edge_values e) waiting then check_ranked (forbidden true) i (with_tick p e) tick_hint else Accepted tt.

Fixpoint check_edges (i : int) (l : list edge) (h : list int) : outcome unit :=
  match l, g, h with
  | [], _, [] => Accepted tt
  | e :: l, Never bad, hint :: h => let! _ := check_safe bad i e hint in check_edges (i + 1) l h
  | e :: l, Finitely waiting fair, hint :: tick_hint :: h =>
      let! _ := check_live waiting fair i e hint tick_hint in check_edges (i + 1) l h
  | _, _, _ => Rejected line WrongHintCount
  end.
End Node.

Definition check_node (g : goal) (p : Z) (inside : list difference) (l : list edge) (n : node) : outcome unit :=
  require Nat.leb (avoids n) (match g with Never _ => O | Finitely _ fair => length fair end)
    else node_line n, NoSuchCondition in
  match intersect (node_zone n) inside with None => Accepted tt | Some z => check_edges g p n z 0 l (hints n) end.

Fixpoint edges_onto (m : model) (all : store location) (l : list move) (numbers : list int) (done : list edge) :=
  match l, numbers with
  | [], [] => Some (rev' done)
  | a :: l, number :: numbers => edges_onto m all l numbers (edge_of m all a number :: done)
  | _, _ => None
  end.

Definition check_state (m : model) (g : goal) (p : Z) (all : store location) (first : bool) (s : listed_state) :=
  match edges_onto m all (moves m first (state_values s)) (targets s) [] with
  | None => Rejected (state_line s) WrongMoveCount
  | Some l => check_each (check_node g p (if first then [] else differences (invariant m (state_values s))) l) (nodes s)
  end.

(* What precedes step 0 is checked as a state with one node, of the highest rank. *)
Definition initial_node (c : closed_set) : node :=
  {| node_line := initial_line c; node_zone := origin (coordinates c); rank := max_int; avoids := O;
     hints := initial_hints c |}.
Definition initial_state (m : model) (c : closed_set) : listed_state :=
  {| state_line := initial_line c; state_values := zero_state m; targets := initial_targets c;
     nodes := [initial_node c] |}.

Definition check_holds (m : model) (g : goal) (c : closed_set) : outcome unit :=
  let all := locations m (states c) in
  let! _ := check_state m g (period c) all true (initial_state m c) in
  check_each (check_state m g (period c) all false) (states c).
