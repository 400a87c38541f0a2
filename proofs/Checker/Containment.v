(* Fault-free symbolic runs from tainted states: they show that a taint stays within its cells, and that it fades. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.Symbolic Checker.FreeRuns Checker.Limits Checker.Taints Checker.Branches Checker.Strikes.
Import ListNotations.
Local Open Scope N_scope.

Section Calm.
Variables (m : model) (p : program) (k : scope).

Definition close_calm (fits : N -> bool) (wrong : region) (target : ending) (r : struck) : result unit :=
  match target with
  | WithinTaint _ => Fail StepNotAllowed
  | _ => require fits (elapsed r) else WrongLength; let* sunk := sink_at k target in check_outcome p sunk wrong r
  end.

(* In a number of cycles that [fits], the run's taint goes from the level [before] to the run's own. *)
Definition check_calm (fits : tabled -> N -> bool) (tick before : N) (g : graph) (twin : list frame) (run : calm_run) :=
  within (InTrial (calm_line run))
    (let* x := find_taint k (calm_taint run) in
     check_from m p None (close_calm (fits x) (remains x tick (calm_level run))) (faded x tick before) g twin
       (calm_proof run)).

(* A taint must be back after each period, unless no fault can come in between. *)
Definition keep_length (x : tabled) (length : N) : bool :=
  let period := timing_period (scope_timing k) in
  if is_brief (taint_of x) then 1 =? length
  else if exhausted (scope_limits k) (used (taint_of x)) then length mod period =? 0 else period =? length.

Definition check_keep (g : graph) (twin : list frame) (x : keep) : result unit :=
  check_calm keep_length (keep_tick x) (calm_level (keep_run x)) g (drop (keep_cycle x) twin) (keep_run x).

(* The twin from its first cycle on, if the input [tick] is 1 in that cycle. *)
Definition cofactor_twin known (tick : N) (g : graph) (twin : list frame) (run : free_run) :=
  match twin with
  | [] => Fail TwinTooShort
  | here :: _ =>
      let inputs := tail_map (fun '(n, v) => if num n =? tick then value_of_bool true else v)
                      (tail_combine (input_list p) (frame_inputs here)) in
      let start := Progress (enter p (new_copy g) (frame_state here) inputs (value_table p)) 0 inputs [] in
      let* r := take_steps m p known (fun _ _ => Ok tt) run start in
      Ok (graph_of (now r), frames_of p r)
  end.

Definition check_cofactor (known : N -> N -> result equality) (g : graph) (twin : list frame) (x : cofactor) :=
  let time := cofactor_cycle x in
  let* (g, twin) := within (InTrial (cofactor_line x))
    (cofactor_twin (fun later => known (time + later)) (cofactor_tick x) g (drop time twin) (cofactor_run x)) in
  check_all (fun run => check_calm (fun _ => N.eqb 1) (cofactor_tick x) (N.pred (calm_level run)) g twin run) (fades x).

End Calm.

(** * The runs that a taint needs *)

Section Needs.
Variables (p : program) (k : scope) (runs : trials).

Definition is_run (number level : N) (run : calm_run) : bool := (calm_taint run =? number) && (calm_level run =? level).

Definition is_kept (time number tick level : N) : bool :=
  existsb (fun x => (keep_cycle x =? time) && (keep_tick x =? tick) && is_run number level (keep_run x)) (keeps runs).

Definition is_faded (time number tick level : N) : bool :=
  existsb (fun x => (cofactor_cycle x =? time) && (cofactor_tick x =? tick) && existsb (is_run number level) (fades x))
    (cofactors runs).

Definition check_rank_runs (time number : N) (r : rank) : result unit :=
  require is_kept time number (rank_tick r) (rank_level r) else RankNotKept (rank_tick r) (rank_level r);
  require is_faded time number (rank_tick r) (rank_level r) else RankNotFaded (rank_tick r) (rank_level r);
  Ok tt.

(* A later fault may find some of its cells wrong. *)
Definition lingers (limits : list limit) (x : taint) : bool :=
  match lasting x with [] => false | _ => negb (exhausted limits (used x)) end.

Definition check_needs (number : N) (x : taint) (time : N) : result unit :=
  let is_there := starts_period k (time + lag x) in
  require negb is_there || is_kept time number 0 0 else NotKept;
  let* _ := check_all (check_rank_runs time number) (ranks x) in
  if is_there && lingers (scope_limits k) x then check_cover p k (strikes runs) (Some number) (used x) time else Ok tt.

End Needs.

(* Faults strike in the twin's cycles from [first] on, and cells are tainted from [tainted] on, both up to
   [stop] - 1. *)
Definition check_trials (f : faults) (p : program) (k : scope) (taints : list taint) known (g : graph)
  (twin : list frame) (runs : trials) (first tainted stop : N) : result unit :=
  let needs '(number, x) :=
    within (InTaint number) (check_cycles (check_needs p k runs number x) twin tainted stop) in
  let* _ := match sites p with
            | [] => Ok tt
            | _ => check_cycles (check_cover p k (strikes runs) None 0) (strikes runs) first stop
            end in
  let* _ := check_all needs (numbered taints) in
  let* _ := check_all (fun s => within (InStrike (strike_line s)) (check_strike f p k g twin s)) (strikes runs) in
  let* _ := check_all (check_keep (fault_model f) p k g twin) (keeps runs) in
  check_all (check_cofactor (fault_model f) p k known g twin) (cofactors runs).
