(* The evidence of a timed certificate, and the reasons to reject it. Nothing here is trusted. *)
From Coq Require Import ZArith QArith Uint63.
From Ftx Require Import Timed.Zone.

(* In a zone, coordinate 1 is the clock that measures progress, and the model's clock x is coordinate x + 2. *)
Record node := { node_line : int; node_zone : zone; rank : int; avoids : nat; hints : list int }.
Record listed_state := { state_line : int; state_values : list Z; targets : list int; nodes : list node }.

Record closed_set := {
  period : Z; coordinates : nat;
  initial_line : int; initial_targets : list int; initial_hints : list int;
  states : list listed_state }.

Record listed_step := { step_line : int; step_delay : Q; step_move : N }.
Record lasso := { run_line : int; stem : list listed_step; loop : list listed_step }.

Inductive cause :=
| WrongMoveCount | WrongHintCount | NoSuchCondition
| GoalIsMet (move : int) | NotCovered (move : int) | RankRises (move : int) | NotAvoided (move : int)
| NoSuchMove | WrongDelay | WaitsTooLong | TestFails | CannotEnter
| GoalIsNotMet | WrongLoop | LoopTakesNoTime | LoopIsOpen.

Inductive outcome (A : Type) := Accepted (x : A) | Rejected (line : int) (why : cause).
Arguments Accepted {A}.
Arguments Rejected {A}.

Notation "'let!' x := a 'in' b" := (match a with Accepted x => b | Rejected line why => Rejected line why end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'require' test 'else' line , why 'in' b" := (if test then b else Rejected line why)
  (at level 200, test at level 100, line at level 99, why at level 99, b at level 200, only parsing).

Fixpoint check_each {A} (f : A -> outcome unit) (l : list A) : outcome unit :=
  match l with nil => Accepted tt | cons x l => let! _ := f x in check_each f l end.

Fixpoint same_state (s t : list Z) : bool :=
  match s, t with
  | nil, nil => true
  | cons a s, cons b t => Z.eqb a b && same_state s t
  | _, _ => false
  end.

Lemma check_each_in {A} (f : A -> outcome unit) l x : check_each f l = Accepted tt -> List.In x l -> f x = Accepted tt.
Proof.
  induction l as [|y l IH]; cbn; [easy|]. destruct (f y) as [[]|] eqn:Hfirst; [|discriminate].
  intros Hrest [<-|Hin]; auto.
Qed.

Lemma same_state_eq s : forall t, same_state s t = true -> s = t.
Proof. induction s as [|a s IH]; intros [|b t]; cbn; try easy. now intros [->%Z.eqb_eq ->%IH]%andb_prop. Qed.
