(* Proves lemmas about a graph by way of equations: polynomials over its literals that are 0 in all its models. *)
From Coq Require Import Bool List ZArith Uint63.
From Ftx Require Import Checker.Tree Checker.Result Checker.Graph Checker.Lrat Checker.Polynomial Checker.Evidence.
Import ListNotations.

(** * Values, where the literals [given] are true *)

Section Given.
Variables (g : graph) (given : list int).

Fixpoint is_among (x : int) (literals : list int) : bool :=
  match literals with [] => false | y :: rest => (x =? y)%uint63 || is_among x rest end.

Fixpoint truth_within (depth : nat) (x : int) : option bool :=
  if is_among x given then Some true
  else if is_among (neg x) given then Some false
  else
    match depth, under g x with
    | S depth, AndOf x0 x1 _ _ =>
        match truth_within depth x0 with
        | Some true =>
            match truth_within depth x1 with Some b => Some (if plain x then b else negb b) | None => None end
        | Some false => Some (negb (plain x))
        | None => None
        end
    | _, _ => None
    end.

Definition deepest_cone : nat := 32.

Definition truth_given (x : int) : result bool :=
  let* _ := check_literal g x in
  match truth_within deepest_cone x with Some b => Ok b | None => Fail (NotDetermined x) end.

Fixpoint monomial_given (m : monomial) : result bool :=
  match m with [] => Ok true | x :: rest => let* b := truth_given x in if b then monomial_given rest else Ok false end.

Fixpoint value_given (p : polynomial) : result Z :=
  match p with
  | [] => Ok 0%Z
  | (c, m) :: rest => let* b := monomial_given m in let* z := value_given rest in Ok (if b then c + z else z)%Z
  end.

Definition is_broken (hint : int) : bool :=
  match clause_at g hint with
  | Some clause => forallb (fun x => match truth_given x with Ok false => true | _ => false end) clause
  | None => false
  end.

End Given.

(** * The three rules *)

Fixpoint zero_in_all_cases (g : graph) (given leaves hints : list int) (p : polynomial) : result unit :=
  match leaves with
  | [] =>
      if existsb (is_broken g given) hints then Ok tt
      else let* z := value_given g given p in require (z =? 0)%Z else NotZeroInACase; Ok tt
  | x :: rest =>
      let* _ := check_literal g x in
      let* _ := zero_in_all_cases g (x :: given) rest hints p in
      zero_in_all_cases g (neg x :: given) rest hints p
  end.

Definition equation_at (equations : tree polynomial) (number : int) : result polynomial :=
  match tree_find equations number with Some p => Ok p | None => Fail (NoSuchEquation number) end.

Definition add_multiple (equations : tree polynomial) (sums : tally) (multiple : int * polynomial) : result tally :=
  let* p := equation_at equations (fst multiple) in Ok (tally_product sums p (snd multiple)).

(* A multiple of the modulus that lies strictly between it and its negative is 0. *)
Definition zero_as_sum (equations : tree polynomial) (modulus : Z) (p : polynomial) multiples : result unit :=
  let* sums := fold_checked (add_multiple equations) multiples (tally_product [] [((-1)%Z, [])] p) in
  require ((- modulus <? extreme Z.min p) && (extreme Z.max p <? modulus))%Z else BeyondModulus;
  require forallb (fun t => fst t mod modulus =? 0)%Z (tally_total sums) else SumDiffers;
  Ok tt.

Definition follows_from (g : graph) (p : polynomial) (clause : list int) : result unit :=
  let* _ := check_all (check_literal g) clause in
  let* z := value_given g (1%uint63 :: map neg clause) p in
  require negb (z =? 0)%Z else ClauseDoesNotFollow; Ok tt.

Record calculation := Calculation { lemmas_so_far : graph; equation_count : int; equations_so_far : tree polynomial }.

Definition with_equation (c : calculation) (p : polynomial) : calculation :=
  Calculation (lemmas_so_far c) (equation_count c + 1) (tree_add (equations_so_far c) (equation_count c) p).

Definition calculate (c : calculation) (s : algebra_step) : result calculation :=
  let g := lemmas_so_far c in
  match s with
  | ByCases leaves hints p => let* _ := zero_in_all_cases g [1%uint63] leaves hints p in Ok (with_equation c p)
  | BySum modulus p multiples =>
      let* _ := zero_as_sum (equations_so_far c) modulus p multiples in Ok (with_equation c p)
  | Hence number clause =>
      let* p := equation_at (equations_so_far c) number in
      let* _ := follows_from g p clause in
      Ok (Calculation (add_lemma g clause) (equation_count c) (equations_so_far c))
  end.

Definition derive_by_algebra (g : graph) (steps : list (line * algebra_step)) : result graph :=
  let* c := fold_checked (fun c s => within (AtLine (fst s)) (calculate c (snd s))) steps (Calculation g 0 Tip) in
  Ok (lemmas_so_far c).

(* A vertex that no node has, for later steps to speak of. *)
Definition extend_graph (g : graph) (x y : int) : result graph :=
  let* _ := check_literal g x in
  let* _ := check_literal g y in
  let* (g, _) := make_and g x y in Ok g.
