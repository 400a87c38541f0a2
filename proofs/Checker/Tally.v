(* Counts the true ones among some literals, in unary, by a tree of sums: Bailleux and Boufkhad's totalizer. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Checker.Lists Checker.Result Checker.Graph Checker.Counters.
Import ListNotations.

(* Digit [j] says that the count exceeds [j]. Only the digits up to [most] are kept. *)
Definition tally := list int.
Definition digit (t : tally) (j : N) : int := nth (N.to_nat j) t 0%uint63.

Section Sums.
Variable most : N.

Definition sum_digit (a b : tally) (g : graph) (j : N) : result (graph * int) :=
  let* first := make_or g (digit a j) (digit b j) in
  fold_checked (fun '(g, found) i =>
    let* (g, both) := make_and g (digit a i) (digit b (j - 1 - i)) in make_or g found both) (below j) first.

Definition add_tallies (g : graph) (a b : tally) : result (graph * tally) :=
  traverse (sum_digit a b) (below (N.min (count a + count b) (N.succ most))) g.

Fixpoint add_pairs (g : graph) (l : list tally) : result (graph * list tally) :=
  match l with
  | a :: b :: rest => let* (g, t) := add_tallies g a b in let* (g, more) := add_pairs g rest in Ok (g, t :: more)
  | _ => Ok (g, l)
  end.

Fixpoint add_pairwise (rounds : nat) (g : graph) (l : list tally) : result (graph * tally) :=
  match l, rounds with
  | [], _ => Ok (g, [])
  | [t], _ => Ok (g, t)
  | _, O => Fail TooLarge
  | _, S rounds => let* (g, l) := add_pairs g l in add_pairwise rounds g l
  end.

(* Each tally comes with a key, whose low [depth] bits lead to its place in the tree. *)
Fixpoint add_by_keys (depth : nat) (g : graph) (l : list (N * tally)) : result (graph * tally) :=
  match l, depth with
  | [], _ => Ok (g, [])
  | _, O => add_pairwise 32 g (tail_map snd l)
  | _, S depth =>
      let is_set x := N.testbit_nat (fst x) depth in
      let* (g, a) := add_by_keys depth g (tail_filter (fun x => negb (is_set x)) l) in
      let* (g, b) := add_by_keys depth g (tail_filter is_set l) in
      add_tallies g a b
  end.

End Sums.
