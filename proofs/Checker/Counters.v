(* The counters of Limits.v on a graph, in unary: bit [j] says that the count exceeds [j]. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Program Checker.Graph
  Checker.Symbolic Checker.Limits.
Import ListNotations.

(* The numbers below [n], in order. *)
Definition below (n : N) : list N := snd (N.iter n (fun '(i, l) => (N.pred i, N.pred i :: l)) (n, [])).

(* A dead tick changes nothing, so it may as well tick in every cycle. The others come once, in node order. *)
Definition live_limits (p : program) (limits : list limit) : list limit :=
  tail_app (tail_filter (fun x => match x with AtMost _ => true | Ticking _ => false end) limits)
    (tail_map Ticking (tail_filter (is_tick limits) (tail_map num (input_list p)))).

Definition width (k : N) (x : limit) : N := match x with AtMost most => most | Ticking _ => k end.

Definition first_bits (k : N) (x : limit) : list int :=
  tail_map (fun j => literal_of_bool (j <? first_count x)%N) (below (width k x)).

Definition fresh_counters (k : N) : list limit -> graph -> result (graph * list (list int)) :=
  traverse (fun g x => fresh_for (below (width k x)) g).

(* [allowed], and each of the counters permits a fault. *)
Fixpoint all_permit (limits : list limit) (counters : list (list int)) (g : graph) (allowed : int) :=
  match limits, counters with
  | x :: limits, bits :: counters =>
      let positive := hd 0%uint63 bits in
      let* (g, allowed) := make_and g allowed (match x with AtMost _ => positive | Ticking _ => neg positive end) in
      all_permit limits counters g allowed
  | _, _ => Ok (g, allowed)
  end.

Definition count_down (levels : list N) (bits : list int) (enable : int) : graph -> result (graph * list int) :=
  let bit := lookup_or 0%uint63 (by_position bits) in
  traverse (fun g j => let* (g, kept) := make_and g (bit j) (neg enable) in make_or g (bit (N.succ j)) kept) levels.

Definition fill (levels : list N) (bits : list int) (enable : int) : graph -> result (graph * list int) :=
  let bit := lookup_or 0%uint63 (by_position bits) in traverse (fun g j => make_or g (bit j) enable) levels.

Section Next.
(* [inputs] has each input node with its value, and [struck] is the number of the cycle's faults. *)
Variables (k : N) (inputs : list (int * int)) (struck : list int).

Definition tick_literal (tick : N) : result int :=
  match find (fun '(n, _) => num n =? tick)%N inputs with
  | Some (_, v) => exact_literal v
  | None => Fail (NotATick tick)
  end.

Definition next_counter (g : graph) (x : limit) (bits : list int) : result (graph * list int) :=
  let levels := below (width k x) in
  match x with
  | AtMost _ => fold_checked (fun '(g, bits) fault => count_down levels bits fault g) struck (g, bits)
  | Ticking tick =>
      let* ticked := tick_literal tick in
      let* (g, bits) := fill levels bits (hd 0%uint63 struck) g in
      count_down levels bits ticked g
  end.

Definition next_counters (limits : list limit) (counters : list (list int)) :
  graph -> result (graph * list (list int)) :=
  traverse (fun g '(x, bits) => next_counter g x bits) (tail_combine limits counters).

End Next.
