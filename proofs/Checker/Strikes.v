(* Struck symbolic runs, each of which must return safely to its twin. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.Lrat Checker.Symbolic Checker.Steps Checker.FreeRuns.
Import ListNotations.

(* [ahead] lists the twin's cycles from the current one on. *)
Record struck := Struck { current : cycle; elapsed : N; ahead : list frame }.

Section Branches.
Variables (f : faults) (p : program) (members : table bool).

Definition group_now (r : struck) : option (table bool) := if (elapsed r =? 0)%N then Some members else None.

Definition enter_struck (g : graph) (state : list int) (t : table int) (time : N) (twin : list frame) : result struck :=
  match twin with
  | [] => Fail TwinTooShort
  | here :: _ => Ok (Struck (enter p g state (frame_inputs here) t) time twin)
  end.

Definition struck_step (r : struck) (s : step) : result struck :=
  match s with
  | Next =>
      let* c := evaluate_upto (fault_model f) (group_now r) (node_count p) (current r) in
      let* _ := check_bad p c in
      let* (g, state) := latch_cells p c in
      enter_struck g (tail_map exactly state) (node_values c) (N.succ (elapsed r)) (tl (ahead r))
  | _ => let* c := inner_step (fault_model f) p (group_now r) (current r) s in Ok (Struck c (elapsed r) (ahead r))
  end.

Definition check_agreement (r : struck) : result unit :=
  let t := node_values (current r) in
  require (1 <=? elapsed r)%N && (elapsed r <=? spacing f)%N else TooManyCycles;
  match ahead r with
  | [] => Fail TwinTooShort
  | here :: _ =>
      check_all (fun '(x, twin) =>
        let v := get t (cell_node x) in
        require (v =? twin)%uint63 && is_exact v else Disagrees (cell_node x) (low v) (high v) (low twin); Ok tt)
      (tail_combine (cells p) (frame_state here))
  end.

Definition suppose (r : struck) (x : int) : struck :=
  Struck (with_graph (current r) (add_lemma (graph_of (current r)) [x])) (elapsed r) (ahead r).

Fixpoint check_branch (b : branch) (r : struck) : result unit :=
  match b with
  | Steps steps rest =>
      let* r := fold_checked (fun r '(line, s) => within (AtLine line) (struck_step r s)) steps r in check_branch rest r
  | Split line x if_true if_false =>
      let* _ := within (AtLine line) (check_literal (graph_of (current r)) x) in
      let* _ := check_branch if_true (suppose r x) in
      check_branch if_false (suppose r (neg x))
  | Agree line => within (AtLine line) (check_agreement r)
  | Absurd line proof => within (AtLine line) (prove (graph_of (current r)) [] proof)
  end.

End Branches.

Section Strikes.
Variables (f : faults) (p : program) (groups : number_map (list int)).

Definition no_nodes (_ : unit) : table bool := new_table (node_count p) false.

Definition check_strike (g : graph) (twin : list frame) (s : strike_run) : result unit :=
  match lookup groups (strike_group s), drop (strike_cycle s) twin with
  | None, _ => Fail NoSuchGroup
  | _, [] => Fail TwinTooShort
  | Some group, here :: later =>
      let* r := enter_struck p g (frame_state here) (value_table p) 0 (here :: later) in
      check_branch f p (mark group (no_nodes tt)) (strike_proof s) r
  end.

Definition check_cover (strikes : list strike_run) (time : N) : result unit :=
  let struck_now :=
    tail_flat_map (fun s => if (strike_cycle s =? time)%N then lookup_or [] groups (strike_group s) else []) in
  let hit := mark (struck_now strikes) (no_nodes tt) in
  within (InCycle time) (check_all (fun n => require get hit n else NotStruck n; Ok tt) (sites p)).

(* Each cycle needs a strike of its own, so [fuel] runs out only after a cycle has been found wanting. *)
Fixpoint check_covers (strikes fuel : list strike_run) (time stop : N) : result unit :=
  if (stop <=? time)%N then Ok tt
  else
    let* _ := check_cover strikes time in
    match fuel with [] => Fail TwinTooShort | _ :: fuel => check_covers strikes fuel (N.succ time) stop end.

(* Every fault in the cycles from [first] to [stop] - 1 of the twin is masked and repaired. *)
Definition check_strikes (g : graph) (twin : list frame) (strikes : list strike_run) (first stop : N) : result unit :=
  let* _ := match sites p with [] => Ok tt | _ => check_covers strikes strikes first stop end in
  check_all (fun s => within (InStrike (strike_line s)) (check_strike g twin s)) strikes.

End Strikes.
