(* Polynomials with integer coefficients, whose variables are literals and take the values 0 and 1. Lists are kept in
   order so that like terms meet, but no proof depends on that. *)
From Coq Require Import Bool List ZArith Uint63.
Import ListNotations.
Local Open Scope Z_scope.

Definition monomial := list int.
Definition term := (Z * monomial)%type.
Definition polynomial := list term.

Fixpoint monomial_order (m n : monomial) : comparison :=
  match m, n with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | x :: m, y :: n => if (x =? y)%uint63 then monomial_order m n else if (x <? y)%uint63 then Lt else Gt
  end.

(* A variable is its own square. *)
Fixpoint with_factor (x : int) (m : monomial) : monomial :=
  match m with
  | [] => [x]
  | y :: rest => if (x =? y)%uint63 then m else if (x <? y)%uint63 then x :: m else y :: with_factor x rest
  end.

Definition term_product (s t : term) : term := (fst s * fst t, fold_right with_factor (snd t) (snd s)).

Fixpoint polynomial_sum (p : polynomial) : polynomial -> polynomial :=
  match p with
  | [] => fun q => q
  | s :: p' =>
      fix onto q :=
        match q with
        | [] => p
        | t :: q' =>
            match monomial_order (snd s) (snd t) with
            | Lt => s :: polynomial_sum p' q
            | Gt => t :: onto q'
            | Eq => let c := fst s + fst t in
                    if c =? 0 then polynomial_sum p' q' else (c, snd s) :: polynomial_sum p' q'
            end
        end
  end.

(* A long sum is added up as in a merge sort: entry i holds 2^i summands, or none. *)
Definition tally := list (option polynomial).

Fixpoint tally_add (sums : tally) (p : polynomial) : tally :=
  match sums with
  | [] => [Some p]
  | None :: rest => Some p :: rest
  | Some q :: rest => None :: tally_add rest (polynomial_sum p q)
  end.

Definition tally_product (sums : tally) (p q : polynomial) : tally :=
  fold_left (fun sums s => fold_left (fun sums t => tally_add sums [term_product s t]) q sums) p sums.

Fixpoint tally_total (sums : tally) : polynomial :=
  match sums with
  | [] => []
  | None :: rest => tally_total rest
  | Some p :: rest => polynomial_sum p (tally_total rest)
  end.

(* With [Z.min], no value of the polynomial is less than this; with [Z.max], none is greater. *)
Definition extreme (pick : Z -> Z -> Z) (p : polynomial) : Z :=
  fold_right (fun t bound => match snd t with [] => fst t | _ => pick 0 (fst t) end + bound) 0 p.
