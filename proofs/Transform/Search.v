(* For proofs by computation: finite sets of bus values, choices under a budget of faults, and a closure search. *)
From Coq Require Import Bool List NArith FMapPositive Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Lddl.Wires.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** * Sets, as lists *)

Fixpoint code b : wires bool b -> positive -> positive :=
  match b with
  | Empty => fun _ n => n
  | Wire => fun v n => if v then xI n else xO n
  | a ** b => fun v n => code a (fst v) (code b (snd v) n)
  end.

Lemma code_injective b : forall v w n n', code b v n = code b w n' -> v = w /\ n = n'.
Proof.
  induction b as [| |a IHa b IHb]; intros [] [] n n'; cbn; try easy; try now intros [= ->].
  now intros [-> [-> ->]%IHb]%IHa.
Qed.

Definition by_code b (l : list (wires bool b)) :=
  fold_right (fun v => PositiveMap.add (code b v 1) v) (PositiveMap.empty _) l.

Lemma find_by_code b l v w : PositiveMap.find (code b v 1) (by_code b l) = Some w <-> w = v /\ In v l.
Proof.
  induction l as [|x l IH]; cbn; [rewrite PositiveMap.gempty; easy|].
  destruct (Pos.eq_dec (code b v 1) (code b x 1)) as [[-> _]%code_injective|Hother].
  - rewrite PositiveMap.gss. intuition congruence.
  - rewrite PositiveMap.gso, IH by easy. intuition congruence.
Qed.

Definition distinct b (l : list (wires bool b)) := map snd (PositiveMap.elements (by_code b l)).

Lemma in_distinct b l v : In v l -> In v (distinct b l).
Proof. intros Hin. now apply (in_map snd _ (code b v 1, v)), PositiveMap.elements_correct, find_by_code. Qed.

Definition within b (l l' : list (wires bool b)) : bool :=
  let known := by_code b l' in forallb (fun v => if PositiveMap.find (code b v 1) known then true else false) l.

Lemma within_incl b l l' : within b l l' = true -> incl l l'.
Proof.
  unfold within. rewrite forallb_forall. intros Hall v Hfound%Hall.
  destruct (PositiveMap.find _ _) eqn:Hfind; [now apply find_by_code in Hfind|easy].
Qed.

Fixpoint latchings b : wires signal b -> list (wires bool b) :=
  match b with
  | Empty => fun _ => [tt]
  | Wire => fun v => match v with Zero => [false] | One => [true] | Glitch => [false; true] end
  | a ** b => fun v => list_prod (latchings a (fst v)) (latchings b (snd v))
  end.

Lemma in_latchings b : forall v q, latches b v q -> In q (latchings b v).
Proof.
  induction b as [| |a IHa b IHb]; intros v q.
  - destruct q. now left.
  - intros Hlatch. destruct q, (Hlatch tt) as [Hv|Hv]; cbn in Hv; subst v; cbn; auto.
  - destruct q. intros [? ?]%latches_pair. apply in_prod; auto.
Qed.

Definition signal_dec (x y : signal) : {x = y} + {x <> y}.
Proof. decide equality. Defined.

Definition is (x y : signal) : bool := if signal_dec x y then true else false.

Lemma is_true_iff x y : is x y = true <-> x = y.
Proof. unfold is. now destruct (signal_dec x y). Qed.

Definition wires_dec b (v w : wires signal b) : {v = w} + {v <> w}.
Proof.
  destruct (list_eq_dec signal_dec (to_list b v) (to_list b w)); [left; now apply to_list_injective|right; congruence].
Defined.

Definition any_signal : list signal := [One; Glitch; Zero].

Lemma in_any_signal x : In x any_signal.
Proof. destruct x; cbn; auto. Qed.

(** * Choices: from a number of faults that may still come, each outcome with the number then left *)

Definition choice (A : Type) := nat -> list (A * nat).

Definition among {A} (l : list A) : choice A := fun budget => map (fun x => (x, budget)) l.
Definition bind {A B} (first : choice A) (rest : A -> choice B) : choice B :=
  fun budget => flat_map (fun '(x, budget) => rest x budget) (first budget).
Notation "'choose' x <- first ; rest" := (bind first (fun x => rest))
  (at level 200, x pattern, first at level 100, rest at level 200).

(* Whether a fault comes here. *)
Definition strikes : choice bool := fun budget => (false, budget) :: match budget with O => [] | S n => [(true, n)] end.

(* Some outcome that satisfies [P] takes at most [n] faults. *)
Definition yields {A} (c : choice A) (n : nat) (P : A -> Prop) : Prop :=
  forall budget, n <= budget -> exists x rest, In (x, rest) (c budget) /\ budget <= n + rest /\ P x.

Lemma yields_among {A} (l : list A) (P : A -> Prop) x : In x l -> P x -> yields (among l) 0 P.
Proof. intros Hin Hx budget _. exists x, budget. split; [now apply (in_map (fun x => (x, budget)))|auto]. Qed.

Lemma yields_one {A} (P : A -> Prop) x : P x -> yields (among [x]) 0 P.
Proof. apply yields_among. now left. Qed.

Lemma yields_bind {A B} (first : choice A) (rest : A -> choice B) i j P Q :
  yields first i P -> (forall x, P x -> yields (rest x) j Q) -> yields (bind first rest) (i + j) Q.
Proof.
  intros Hfirst Hrest budget Henough. destruct (Hfirst budget) as (x & left & Hx & ? & HP); [lia|].
  destruct (Hrest x HP left) as (y & left' & Hy & ? & HQ); [lia|].
  exists y, left'. split; [apply in_flat_map; now exists (x, left)|split; [lia|easy]].
Qed.

Lemma yields_more {A} (c : choice A) i n P : yields c i P -> i <= n -> yields c n P.
Proof.
  intros Hyields Hmore budget Henough. destruct (Hyields budget) as (x & rest & ? & ? & ?); [lia|].
  exists x, rest. repeat split; easy || lia.
Qed.

Lemma yields_strikes n : yields strikes n (fun hit => if hit then n <> 0 else n = 0).
Proof.
  intros budget Henough. destruct n; [exists false, budget; cbn; auto|]. destruct budget as [|rest]; [lia|].
  exists true, rest. cbn. split; [auto|lia].
Qed.

(** * A set of states that is closed under a step, up to inclusion *)

Section Closure.
  Context {X : Type} (includes : X -> X -> bool) (successors : X -> list (bool * X)).

  Fixpoint explore (fuel : nat) (seen todo : list X) : bool :=
    match todo, fuel with
    | [], _ => true
    | _, O => false
    | x :: todo, S fuel =>
        if find (fun y => includes y x) seen then explore fuel seen todo
        else let next := successors x in forallb fst next &&& explore fuel (x :: seen) (map snd next ++ todo)
    end.

  Definition covered (seen : list X) (x : X) : Prop := exists y, In y seen /\ (y = x \/ includes y x = true).

  Definition closed_but (seen todo : list X) : Prop :=
    forall x fine next, In x seen -> In (fine, next) (successors x) -> fine = true /\
      (In next todo \/ covered seen next).

  Lemma explore_closes fuel : forall seen todo, explore fuel seen todo = true -> closed_but seen todo ->
    exists final, closed_but final [] /\ forall x, In x todo \/ covered seen x -> covered final x.
  Proof.
    induction fuel as [|fuel IH]; intros seen [|x todo]; cbn [explore]; try easy; try now (exists seen; cbn; tauto).
    assert (Hstep : forall seen' todo', explore fuel seen' todo' = true ->
      (forall y, In y (x :: todo) \/ covered seen y -> In y todo' \/ covered seen' y) -> closed_but seen' todo' ->
      exists final, closed_but final [] /\ forall y, In y (x :: todo) \/ covered seen y -> covered final y).
    { intros seen' todo' Hexplore Hkept Hclosed. destruct (IH _ _ Hexplore Hclosed) as (final & ? & ?). eauto. }
    destruct (find _ seen) as [y|] eqn:Hfind.
    - apply find_some in Hfind as [Hy Hincludes]. intros Hexplore Hclosed.
      assert (Hkept : forall z, In z (x :: todo) \/ covered seen z -> In z todo \/ covered seen z).
      { intros z [[<-|?]|?]; unfold covered; eauto. }
      apply (Hstep _ _ Hexplore Hkept). intros z fine next Hz [? ?]%(Hclosed z); auto.
    - destruct (forallb _ _) eqn:Hfine; [|easy]. rewrite forallb_forall in Hfine. intros Hexplore Hclosed.
      assert (Hkept : forall z, In z (x :: todo) \/ covered seen z ->
        In z (map snd (successors x) ++ todo) \/ covered (x :: seen) z).
      { unfold covered. intros z [[<-|?]|(y & ? & ?)]; cbn; eauto 6 using in_or_app. }
      apply (Hstep _ _ Hexplore Hkept). intros z fine next [<-|Hz] Hnext.
      + split; [exact (Hfine _ Hnext)|]. left. apply in_or_app. left. exact (in_map snd _ _ Hnext).
      + destruct (Hclosed z _ _ Hz Hnext). auto.
  Qed.
End Closure.
