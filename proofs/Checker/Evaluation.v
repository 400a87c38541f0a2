(* The invariant of evaluating a program into a table, whatever stands for a signal there. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Table Checker.Program Checker.ProgramProof
  Checker.Bursts.
Import ListNotations.
Local Open Scope N_scope.

Section Cycle.
(* [value] has the signals of the cycle. *)
Variables (c : circuit) (q : state) (e : event) (value : N -> signal).

(* What a node's gate gives, before any fault strikes the node. *)
Definition before_fault (n : N) : signal := gate_value q e value n (gate_at c n).

Definition evaluated {T V} (read : T -> int -> V) (stands_for : V -> signal -> Prop) (t : T) (cursor : int) : Prop :=
  forall n, num n < size c ->
    (num n < num cursor -> stands_for (read t n) (value (num n))) /\
    (num cursor <= num n -> is_leaf (gate_at c (num n)) = true -> stands_for (read t n) (before_fault (num n))).

End Cycle.

Notation unstruck m c q e := (before_fault c q e (signals m c q e)).

Lemma spared_value {m c p} (Hp : compiled m c p) {q} {e : burst} n :
  n < size c -> ~ In n (hits e) -> signals m c q e n = unstruck m c q e n.
Proof. apply signals_unstruck, Hp. Qed.

Section Laws.
Context {m c p} (Hp : compiled m c p) {q : state} {e : event} {value : N -> signal}.
Context {T V : Type} {read : T -> int -> V} {stands_for : V -> signal -> Prop}.
Notation evaluated := (evaluated c q e value read stands_for).
Notation given := (before_fault c q e value).

Lemma evaluated_operands t n op : evaluated t n -> num n < size c -> describes op (gate_at c (num n)) ->
  let has a x := stands_for (read t a) x in
  match op with
  | Leaf => has n (given (num n))
  | OpBuf a => has a (given (num n))
  | OpNot a => exists x, has a x /\ given (num n) = not3 x
  | OpAnd a b => exists x y, has a x /\ has b y /\ given (num n) = and3 x y
  | OpOr a b => exists x y, has a x /\ has b y /\ given (num n) = or3 x y
  end.
Proof.
  intros Hsofar Hinside Hop. pose proof (proj1 (circuit_well_formed Hp) (num n)) as Hbefore.
  assert (Hearlier : forall a, num a < num n -> stands_for (read t a) (value (num a))).
  { intros a Ha. apply Hsofar; lia. }
  destruct op; cbn in Hop |- *; [now apply Hsofar|..]; unfold before_fault; rewrite Hop in *; cbn in *;
    repeat eexists; now apply Hearlier.
Qed.

Lemma evaluated_step write t n v : writes read write -> evaluated t n -> num (n + 1) = num n + 1 ->
  stands_for v (value (num n)) -> evaluated (write t n v) (n + 1).
Proof.
  intros Hwrites Hsofar Hsucc Hvalue i Hinside. rewrite Hwrites, Hsucc. destruct (sameP n i) as [<-|Hother].
  - split; [auto|lia].
  - assert (num n <> num i) by auto using num_inj. split; intros; apply Hsofar; auto; lia.
Qed.

Lemma write_all_right {A} write (key : A -> int) (right : int -> V -> Prop) leaves vs : writes read write ->
  Forall2 (fun x v => right (key x) v) leaves vs ->
  forall t n, right n (read t n) \/ In n (map key leaves) -> right n (read (write_all write key leaves vs t) n).
Proof.
  intros Hwrites. induction 1 as [|x v leaves vs Hhead _ IH]; intros t n Hcase; cbn in *; [tauto|].
  apply IH. rewrite Hwrites. destruct (sameP (key x) n) as [<-|]; tauto.
Qed.

Lemma leaves_loaded write of_bit state ins t : writes read write ->
  (forall b, stands_for (of_bit b) (of_bool b)) ->
  Forall2 (fun x v => stands_for v (of_bool (q (num (cell_node x))))) (cells p) state ->
  Forall2 (fun n v => stands_for v (of_bool (inputs e (num n)))) (input_list p) ins ->
  evaluated (load_leaves write of_bit p state ins t) 0.
Proof.
  intros Hwrites Hbits Hstate Hinputs n Hinside. rewrite num_0. split; [lia|]. intros _ Hleaf.
  set (right := fun n v => stands_for v (given (num n))).
  apply (write_all_right write cell_node right); [exact Hwrites| |].
  { apply (Forall2_weaken _ _ _ _ Hstate). intros x v Hgate%(in_cells Hp). unfold right, before_fault.
    now rewrite Hgate. }
  destruct (is_cell (gate_at c (num n))) eqn:Hcell.
  { apply or_intror. destruct (cell_exists Hp _ Hcell) as (x & Hin & <-%num_inj). now apply in_map. }
  left. apply (write_all_right write (fun n => n) right); [exact Hwrites| |].
  { apply (Forall2_weaken _ _ _ _ Hinputs). intros i v Hgate%(in_input_list Hp). unfold right, before_fault.
    now rewrite Hgate. }
  destruct (gate_at c (num n)) as [b| | | | | |] eqn:Hgate; try discriminate;
    [left|apply or_intror; now rewrite map_id, (in_input_list Hp)].
  replace (fold_left _ (constants p) t) with
    (write_all write fst (constants p) (map (fun x => of_bit (snd x)) (constants p)) t)
    by (generalize t; induction (constants p) as [|[i bit] l IH]; cbn; auto).
  apply (write_all_right write fst right); [exact Hwrites| |].
  - apply Forall2_map_right. intros [i bit] [_ Hconstant]%(in_constants Hp).
    unfold right, before_fault. cbn [fst snd]. rewrite Hconstant. apply Hbits.
  - apply or_intror, (in_map fst _ (n, b)). now apply (in_constants Hp).
Qed.

End Laws.
