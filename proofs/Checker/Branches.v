(* A symbolic run beside its twin. It may start with some cells wrong, may be struck in its first cycle, and may split
   into cases; it must keep [bad] at 0. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Table Checker.Sheet Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.Lrat Checker.Symbolic Checker.Steps Checker.FreeRuns Checker.Taints Checker.Sinks.
Import ListNotations.

(* [ahead] lists the twin's cycles from the current one on. *)
Record struck := Struck { current : cycle; elapsed : N; ahead : list frame }.

(* The state with a fresh variable for each cell that may be wrong. *)
Definition loosen (p : program) (wrong : region) (g : graph) (state : list int) : result (graph * list int) :=
  match wrong with
  | None => Ok (g, state)
  | Some test =>
      traverse (fun g '(x, v) => if test (cell_node x) then let* (g, y) := fresh g in Ok (g, exactly y) else Ok (g, v))
        (tail_combine (cells p) state) g
  end.

Definition check_agreement (p : program) (wrong : region) (r : struck) : result unit :=
  let t := node_values (current r) in
  require (1 <=? elapsed r)%N else TooManyCycles;
  match ahead r with
  | [] => Fail TwinTooShort
  | here :: _ =>
      check_all (fun '(x, twin) =>
        let v := entry t (cell_node x) in
        require (v =? twin)%uint63 && is_exact v || inside wrong (cell_node x)
          else Disagrees (cell_node x) (low v) (high v) (low twin);
        Ok tt)
      (tail_combine (cells p) (frame_state here))
  end.

(* The branch has come to lie within the region, or else in the sink if one is given. *)
Definition check_outcome (p : program) (sunk : option sink) (wrong : region) (r : struck) : result unit :=
  match sunk with
  | None => check_agreement p wrong r
  | Some pinned =>
      require (1 <=? elapsed r)%N else TooManyCycles;
      let t := node_values (current r) in check_pinned p pinned (tail_map (fun x => entry t (cell_node x)) (cells p))
  end.

Section Branches.
(* [close] judges the end of a branch. *)
Variables (m : model) (p : program) (group : option targets) (close : ending -> struck -> result unit).

Definition group_now (r : struck) : option targets := if (elapsed r =? 0)%N then group else None.

Definition enter_struck (g : graph) (state : list int) (t : sheet) (time : N) (twin : list frame) : result struck :=
  match twin with
  | [] => Fail TwinTooShort
  | here :: _ => Ok (Struck (enter p g state (frame_inputs here) t) time twin)
  end.

(* No fault has reached the nodes below [stop], if their cells are right and none of them is struck. *)
Definition adopt (r : struck) (stop : int) : result cycle :=
  match ahead r, get (suffixes p) stop with
  | here :: _, (_ :: _) as ops =>
      let c := current r in
      let t := node_values c in
      let spared := match group_now r with Some members => stop <=? lowest members | None => true end in
      require (cursor c =? 0) && (stop <=? frame_stop here) && spared else CursorOutOfRange;
      let* _ := check_all (fun x =>
        let n := cell_node x in
        if n <? stop then
          let v := entry t n in
          let twin := entry (frame_values here) n in
          require (v =? twin) && is_exact v else Disagrees n (low v) (high v) (low twin); Ok tt
        else Ok tt) (cells p) in
      Ok (Cycle (graph_of c) (with_prefix t (frame_values here) stop) stop ops)
  | _, _ => Fail CursorOutOfRange
  end%uint63.

Definition struck_step (r : struck) (s : step) : result struck :=
  match s with
  | Next =>
      let* c := evaluate_upto m (group_now r) (node_count p) (current r) in
      let* _ := check_bad p c in
      let* (g, state) := latch_cells p c in
      enter_struck g (tail_map exactly state) (node_values c) (N.succ (elapsed r)) (tl (ahead r))
  | Adopt stop => let* c := adopt r stop in Ok (Struck c (elapsed r) (ahead r))
  | _ => let* c := inner_step m p (group_now r) (current r) s in Ok (Struck c (elapsed r) (ahead r))
  end.

Definition suppose (r : struck) (x : int) : struck :=
  Struck (with_graph (current r) (add_lemma (graph_of (current r)) [x])) (elapsed r) (ahead r).

(* The first case of a split must leave the sheets to the second. *)
Definition duplicate (r : struck) : struck :=
  let c := current r in
  let t := prefix_of (node_values c) (node_count p) in
  Struck (Cycle (new_copy (graph_of c)) t (cursor c) (remaining c)) (elapsed r) (ahead r).

Fixpoint check_branch (b : branch) (r : struck) : result unit :=
  match b with
  | Steps steps rest =>
      let* r := fold_checked (fun r '(line, s) => within (AtLine line) (struck_step r s)) steps r in check_branch rest r
  | Split line x if_true if_false =>
      let* _ := within (AtLine line) (check_literal (graph_of (current r)) x) in
      let* _ := check_branch if_true (suppose (duplicate r) x) in
      check_branch if_false (suppose r (neg x))
  | Agree line target => within (AtLine line) (close target r)
  | Absurd line proof => within (AtLine line) (prove (graph_of (current r)) [] proof)
  end.

(* Runs from the twin's first cycle. *)
Definition check_from (wrong : region) (g : graph) (twin : list frame) (b : branch) : result unit :=
  match twin with
  | [] => Fail TwinTooShort
  | here :: _ =>
      let* (g, state) := loosen p wrong (copy_graph (cleared (index_space p)) g) (frame_state here) in
      let* r := enter_struck g state (value_table p) 0 twin in
      check_branch b r
  end.

End Branches.
