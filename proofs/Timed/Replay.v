(* Checks that a goal fails, by following a run in exact arithmetic. In each round of a loop a clock either has the same
   values again or, if the loop does not reset it, drifts up by the loop's duration. A constraint that drift cannot
   raise holds in every round if it holds in the first. *)
From Coq Require Import Bool List ZArith QArith.
From Ftx Require Import Spec.Timed Checker.Lists Timed.Evidence.
Import ListNotations.
Local Open Scope Q_scope.

(* Each clock is kept as the time at which it was 0, which is 0 beyond the list. *)
Record moment := { is_first : bool; state : list Z; now : Q; zeroed : list Q }.

Definition reading (t : Q) (l : list Q) : clocks := fun x => t - nth x l 0.

Fixpoint put (l : list Q) (x : nat) (q : Q) : list Q :=
  match x with O => q :: tl l | S x => hd 0 l :: put (tl l) x q end.

Definition reset_at (t : Q) (l : list Q) (r : nat * Z) : list Q := put l (fst r) (t - inject_Z (snd r)).

Section Walk.
Variables (m : model) (drifts : nat -> bool).

Definition drift : clocks := fun x => if drifts x then 1 else 0.

Definition lasts (v : clocks) (c : constraint) : bool :=
  let total := weighted_sum v (terms c) in
  (if strict c then negb (Qle_bool (inject_Z (limit c)) total) else Qle_bool total (inject_Z (limit c)))
  && Qle_bool (weighted_sum drift (terms c)) 0.

Definition take_step (c : moment) (s : listed_step) : outcome (step * moment) :=
  let line := step_line s in
  let d := step_delay s in
  match drop (step_move s) (moves m (is_first c) (state c)) with
  | [] => Rejected line NoSuchMove
  | a :: _ =>
      let t := Qred (now c + d) in
      let v := reading t (zeroed c) in
      let after := {| is_first := false; state := state_after m a; now := t;
                      zeroed := fold_left (reset_at t) (resets a) (zeroed c) |} in
      require if is_first c || is_met (state c) (urgent m) then Qeq_bool d 0 else Qle_bool 0 d else line, WrongDelay in
      require is_first c || forallb (lasts v) (invariant m (state c)) else line, WaitsTooLong in
      require forallb (lasts v) (tests a) else line, TestFails in
      require forallb (fun r => negb (drifts (fst r))) (resets a) else line, LoopIsOpen in
      require forallb (lasts (reading t (zeroed after))) (invariant m (state after)) else line, CannotEnter in
      Accepted ({| delay := d; taken := a |}, after)
  end.

(* The steps come out last first. *)
Fixpoint walk (c : moment) (l : list listed_step) (done : list step) : outcome (list step * moment) :=
  match l with [] => Accepted (done, c) | s :: l => let! (x, c) := take_step c s in walk c l (x :: done) end.
End Walk.

Definition nothing (_ : nat) : bool := false.
Definition beginning (m : model) : moment := {| is_first := true; state := zero_state m; now := 0; zeroed := [] |}.
Definition step_meets (e : expression) (s : step) : bool := is_met (values (taken s)) e.

Definition untouched (a b : moment) (x : nat) : bool := Qeq_bool (nth x (zeroed b) 0) (nth x (zeroed a) 0).

Definition returns (a b : moment) : bool :=
  let repeats x := Qeq_bool (reading (now b) (zeroed b) x) (reading (now a) (zeroed a) x) in
  Bool.eqb (is_first a) (is_first b) && same_state (state a) (state b)
  && forallb (fun x => untouched a b x || repeats x) (seq 0 (length (zeroed a) + length (zeroed b))).

Definition check_fails (m : model) (g : goal) (run : lasso) : outcome unit :=
  let line := run_line run in
  let! (before, a) := walk m nothing (beginning m) (stem run) [] in
  match g, before, loop run with
  | Never bad, last :: _, [] => require step_meets bad last else line, GoalIsNotMet in Accepted tt
  | Finitely waiting fair, _ :: _, _ :: _ =>
      let! (_, b) := walk m nothing a (loop run) [] in
      require negb (Qle_bool (now b) (now a)) else line, LoopTakesNoTime in
      require returns a b else line, LoopIsOpen in
      let! (round, _) := walk m (untouched a b) a (loop run) [] in
      require forallb (fun e => existsb (step_meets e) round) (waiting :: fair) else line, GoalIsNotMet in Accepted tt
  | _, _, _ => Rejected line WrongLoop
  end.
