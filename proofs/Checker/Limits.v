(* Limits on a problem's faults beyond [k] and [quiet]. Each is kept by a counter, which says when a fault may come. *)
From Coq Require Import Bool List NArith.
Local Open Scope N_scope.

(* A run has at most so many faults; or this input is 1 in [k] of the cycles from one fault to the next. *)
Inductive limit := AtMost (most : N) | Ticking (tick : N).

(* The count is that of the faults that may still come, or of the ticks that must come before the next. *)
Definition first_count (x : limit) : N := match x with AtMost most => most | Ticking _ => 0 end.

Definition next_count (k : N) (struck : N) (input : N -> bool) (x : limit) (n : N) : N :=
  match x with
  | AtMost _ => n - struck
  | Ticking tick => let n := if 0 <? struck then k else n in if input tick then N.pred n else n
  end.

(* So many faults, one or more, may strike in this cycle. *)
Definition permits (struck : N) (x : limit) (n : N) : bool :=
  match x with AtMost _ => N.pred struck <? n | Ticking _ => negb (0 <? n) end.

(* No fault can follow the first [used]. *)
Definition exhausted (limits : list limit) (used : N) : bool :=
  existsb (fun x => match x with AtMost most => most <=? used | Ticking _ => false end) limits.

Definition is_tick (limits : list limit) (n : N) : bool :=
  existsb (fun x => match x with Ticking tick => tick =? n | AtMost _ => false end) limits.
