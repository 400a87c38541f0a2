(* Proves clauses about a graph by reverse unit propagation. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Checker.Table Checker.Result Checker.Graph.
Import ListNotations.
Local Open Scope uint63_scope.

Definition clause_at (g : graph) (hint : int) : option (list int) :=
  let n := hint >> 2 in
  let kind := hint land 3 in
  if kind =? 3 then if n <? lemma_count g then Some (get (lemma_table g) n) else None
  else
    match get (vertices g) n with
    | NoAnd => None
    | AndOf x0 x1 x _ =>
        Some (if kind =? 0 then [neg x; x0] else if kind =? 1 then [neg x; x1] else [x; neg x0; neg x1])
    end.

(* The literals that are taken as false. *)
Definition denials := tree unit.
Definition denied (d : denials) (x : int) : bool := if tree_find d x then true else false.
Definition deny (d : denials) (x : int) : denials := tree_add d x tt.

Fixpoint skip_denied (d : denials) (clause : list int) : list int :=
  match clause with [] => [] | x :: rest => if denied d x then skip_denied d rest else clause end.

Fixpoint propagate (g : graph) (hints : list int) (d : denials) : result unit :=
  match hints with
  | [] => Fail NoConflict
  | hint :: hints =>
      match clause_at g hint with
      | None => Fail (NoSuchClause hint)
      | Some clause =>
          match skip_denied d clause with
          | [] => Ok tt
          | x :: rest =>
              require forallb (fun y => (y =? x) || denied d y) rest else NotUnit hint;
              propagate g hints (deny d (neg x))
          end
      end
  end.

Definition prove (g : graph) (clause hints : list int) : result unit :=
  let* _ := check_all (check_literal g) clause in
  let d := fold_left deny clause (deny Tip 0) in
  if existsb (fun x => denied d (neg x)) clause then Ok tt else propagate g hints d.

Definition derive (g : graph) (clause hints : list int) : result graph :=
  let* _ := prove g clause hints in Ok (add_lemma g clause).
