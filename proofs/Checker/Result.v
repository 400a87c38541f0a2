(* How a check ends. The reasons are for people: no proof depends on them. *)
From Coq Require Import Bool List NArith Uint63.
Import ListNotations.

Inductive run_name := Base | Step | Early | Steady.

Inductive reason :=
| AtLine (line : int) (why : reason)
| InRun (run : run_name) (why : reason)
| InCycle (cycle : N) (why : reason)
| InStrike (line : int) (why : reason)
| InTrial (line : int) (why : reason)
| InTaint (number : N) (why : reason)
| InSink (line : int) (why : reason)
(* The claim *)
| ZeroSpacing | IllFormedCircuit | NoBadOutput | ExcludedOutOfRange | WrongFeeds | WrongPorts | WrongVerdict | TooLarge
(* Dead and auxiliary nodes *)
| DeadOutOfRange | BadIsDead | DeadIsRead (reader : N) | WrongAuxiliary
(* Traces and states *)
| WrongBitCount | NotASite (node : int) | FaultTooSoon | BadStaysZero | BadIsRaised
| InitialStateMissing | SuccessorMissing | TooManyInputs
(* Lemmas *)
| NoSuchLiteral (literal : int) | NoSuchClause (hint : int) | NotUnit (hint : int) | NoConflict
| InMerge (second : bool) (why : reason)
(* Algebra *)
| NotDetermined (literal : int) | NotZeroInACase | NoSuchEquation (number : int) | BeyondModulus | SumDiffers
| ClauseDoesNotFollow
(* Twin runs *)
| ZeroPeriod | NotACell (node : int) | WrongClass (cell : int) | CursorOutOfRange | NoValue (node : int)
| MayGlitch (low high : int) | BadNotZero (low high : int) | SidesDiffer (node left right : int)
| NoSuchFact | WrongSlot | StepNotAllowed | WrongLength | NoSuchGroup | TwinTooShort | TooManyCycles
| Disagrees (cell low high twin : int) | NotStruck (site : int)
(* Taints *)
| NoSuchTaint | NotATick (node : N) | WrongRank (level : N) | PeriodNotOne | NotAPeriodStart | TooFewFaults
| FadesTooLate | NotKept | RankNotKept (tick level : N) | RankNotFaded (tick level : N)
(* Sinks, and several faults at once *)
| NoSuchSink | NotPinned (cell : int) | NotStruckTogether (groups : list N) | SingleFaultsOnly
(* Invariants *)
| NotAStateLiteral (literal : N) | FalseAtStart | WrongKeepsCount
(* Transformations *)
| NoScheme | BeyondTheorem | SourceDiffers (node : N) | GateDiffers (node : N) | CountsDiffer
(* Claims of version 2 *)
| WrongResets | WrongPowerUp | WrongUnknown | WrongOpen | WrongDontCare | WrongTick | WrongWatched | ZeroAtOnce
(* Witnesses *)
| WrongImage (node : N) | ResolvedDiffers | WrongFollow (cell : N) | WitnessNotAllowed | TransformNotAllowed
(* Runs *)
| TraceNotAllowed | ResetNotLegal (input : N) | InputNotHeld (input : N) | NothingLost | ClockStopped
| TooManyFaults | TooManyAtOnce | AlarmRaised (alarm : N) | TooFewTicks (tick : N).

Inductive result (A : Type) := Ok (x : A) | Fail (why : reason).
Arguments Ok {A}.
Arguments Fail {A}.

(* Notations, not functions, so that extracted loops keep their tail calls and build a reason only on failure. *)
Notation "'let*' x := e 'in' rest" := (match e with Ok x => rest | Fail why => Fail why end)
  (at level 200, x pattern, e at level 200, rest at level 200, right associativity).
Notation "'require' test 'else' why ; rest" := (if test then rest else Fail why)
  (at level 200, test at level 100, why at level 100, rest at level 200, right associativity).

Definition within {A} (place : reason -> reason) (r : result A) : result A :=
  match r with Ok _ => r | Fail why => Fail (place why) end.

Fixpoint check_all {A} (check : A -> result unit) (l : list A) : result unit :=
  match l with [] => Ok tt | x :: rest => let* _ := check x in check_all check rest end.

Fixpoint fold_checked {S A} (step : S -> A -> result S) (l : list A) (s : S) : result S :=
  match l with [] => Ok s | x :: rest => let* s := step s x in fold_checked step rest s end.

Fixpoint traverse_onto {S A B} (f : S -> A -> result (S * B)) (l : list A) (s : S) (done : list B) :
  result (S * list B) :=
  match l with [] => Ok (s, rev' done) | x :: rest => let* (s, y) := f s x in traverse_onto f rest s (y :: done) end.

(* Maps a list, passing a state along. *)
Definition traverse {S A B} (f : S -> A -> result (S * B)) (l : list A) (s : S) : result (S * list B) :=
  traverse_onto f l s [].

Lemma within_ok {A} place (r : result A) x : within place r = Ok x -> r = Ok x.
Proof. now destruct r. Qed.

Lemma check_all_ok {A} (check : A -> result unit) l u : check_all check l = Ok u -> forall x, In x l -> check x = Ok tt.
Proof.
  induction l as [|y l IH]; cbn; [easy|]. destruct (check y) as [[]|] eqn:Hhead; [|discriminate].
  intros Hrest x [<-|Hin]; auto.
Qed.

Lemma fold_checked_keeps {S A} (P : S -> Prop) (step : S -> A -> result S) l :
  (forall s x s', In x l -> P s -> step s x = Ok s' -> P s') -> forall s s', P s -> fold_checked step l s =
    Ok s' -> P s'.
Proof.
  induction l as [|x l IH]; cbn; intros Hstep s s' Hstart Hfold; [congruence|].
  destruct (step s x) as [middle|] eqn:Hhead; [|discriminate]. apply (IH ltac:(eauto) middle); eauto.
Qed.

Lemma traverse_onto_done {S A B} (f : S -> A -> result (S * B)) l : forall s done,
  traverse_onto f l s done = let* (s, ys) := traverse f l s in Ok (s, rev done ++ ys).
Proof.
  unfold traverse. induction l as [|x l IH]; intros s done; cbn [traverse_onto].
  - unfold rev'. rewrite <- !rev_alt. cbn. now rewrite app_nil_r.
  - destruct (f s x) as [[middle y]|]; [|reflexivity]. rewrite (IH _ (y :: done)), (IH _ [y]).
    destruct (traverse_onto f l middle []) as [[last ys]|]; [|reflexivity]. cbn. now rewrite <- app_assoc.
Qed.

Lemma traverse_cons {S A B} (f : S -> A -> result (S * B)) x l s :
  traverse f (x :: l) s = let* (s, y) := f s x in let* (s, ys) := traverse f l s in Ok (s, y :: ys).
Proof.
  unfold traverse at 1. cbn [traverse_onto].
  destruct (f s x) as [[middle y]|]; [exact (traverse_onto_done f l middle [y])|reflexivity].
Qed.

(* Given [H : let* x := e in rest = Ok _], or a [require], splits off [Hfirst], which says that the first part
   passed. *)
Tactic Notation "passed" hyp(H) "as" simple_intropattern(x) ident(Hfirst) :=
  lazymatch type of H with
  | match ?e with Ok _ => _ | Fail _ => _ end = _ =>
      destruct e as [x|] eqn:Hfirst; [repeat apply within_ok in Hfirst|discriminate H]
  end.
Tactic Notation "required" hyp(H) "as" ident(Hfirst) :=
  lazymatch type of H with (if ?test then _ else _) = _ => destruct test eqn:Hfirst; [|discriminate H] end.

Lemma traverse_pure {S A B} (R : A -> B -> Prop) (f : S -> A -> result (S * B)) l s s' ys :
  traverse f l s = Ok (s', ys) ->
  (forall x after y, In x l -> f s x = Ok (after, y) -> after = s /\ R x y) -> s' = s /\ Forall2 R l ys.
Proof.
  revert ys. induction l as [|x l IH]; intros ys H Heach; [injection H as <- <-; split; constructor|].
  rewrite traverse_cons in H. passed H as [middle y] Hhead. apply Heach in Hhead as [-> Hy]; [|now left].
  passed H as [last rest] Hrest. injection H as -> <-. destruct (IH rest eq_refl); auto with datatypes.
Qed.
