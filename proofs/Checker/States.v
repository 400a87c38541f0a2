(* Checks that a set of states holds the initial one, is closed and never raises [bad]. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Evidence Checker.Program Checker.Lanes.
Import ListNotations.
Local Open Scope uint63_scope.

(** * The listed states, each with its least wait *)

Inductive trie := NoState | Wait (least : N) | Fork (zero one : trie).

Fixpoint insert (bits : list bool) (wait : N) (t : trie) : trie :=
  match bits with
  | [] => Wait (match t with Wait other => N.min other wait | _ => wait end)
  | bit :: rest =>
      let (zero, one) := match t with Fork zero one => (zero, one) | _ => (NoState, NoState) end in
      if bit then Fork zero (insert rest wait one) else Fork (insert rest wait zero) one
  end.

Definition trie_of (states : list listed_state) : trie :=
  fold_left (fun t x => insert (state_bits x) (state_wait x) t) states NoState.

(* Whether every state that the given lanes may latch is covered. Lanes that latch the same bits descend together. *)
Fixpoint covered (value : cell -> rails) (wait : N) (rest : list cell) (t : trie) (lanes : int) : bool :=
  match rest, t with
  | [], Wait least => (least <=? wait)%N
  | x :: rest, Fork zero one =>
      let a := value x in
      let zeros := lanes land complement (surely a) in
      let ones := lanes land maybe a in
      if zeros =? 0 then covered value wait rest one ones
      else if ones =? 0 then covered value wait rest zero zeros
      else covered value wait rest zero zeros && covered value wait rest one ones
  | _, _ => false
  end.

(** * All events, 63 at a time *)

Fixpoint in_batches (check : list job -> result unit) (jobs taken : list job) (room : nat) : result unit :=
  match jobs, room with
  | [], _ => match taken with [] => Ok tt | _ => check taken end
  | j :: rest, O => let* _ := check taken in in_batches check rest [j] 62
  | j :: rest, S room => in_batches check rest (j :: taken) room
  end.

Definition with_input (n : int) (b : bool) (j : job) : job :=
  Job (fun i => if i =? n then b else job_input j i) (job_site j).

(* Checks the jobs with all values of the [free] inputs. Short lists are joined, to fill the lanes. *)
Fixpoint for_all_inputs (check : list job -> result unit) (free : list int) (jobs : list job) : result unit :=
  match free with
  | [] => in_batches check jobs [] 63
  | n :: rest =>
      let zeros := tail_map (with_input n false) jobs in
      let ones := tail_map (with_input n true) jobs in
      if (count jobs <? 1024)%N then for_all_inputs check rest (tail_app zeros ones)
      else let* _ := for_all_inputs check rest zeros in for_all_inputs check rest ones
  end.

Section Closure.
Variables (f : faults) (p : program) (known : trie).

Definition check_state (struck : bool) (b : batch) (t : table rails) (x : listed_state) : result (table rails) :=
  let t := lane_values (fault_model f) p b (state_bits x) t in
  require maybe (get t (bad_node p)) land used_lanes b =? 0 else AtLine (state_line x) BadIsRaised;
  require covered (fun q => get t (cell_next q)) (next_wait f struck (state_wait x)) (cells p) known (used_lanes b)
    else AtLine (state_line x) SuccessorMissing;
  Ok t.

Definition check_batch (struck : bool) (states : list listed_state) (jobs : list job) : result unit :=
  let* _ := fold_checked (check_state struck (batch_of p jobs)) states (lane_table p) in Ok tt.

Definition check_events (struck : bool) (states : list listed_state) (hits : list (option int)) : result unit :=
  for_all_inputs (check_batch struck states) (input_list p) (tail_map (Job (fun _ => false)) hits).

End Closure.

Definition check_states (f : faults) (p : program) (states : list listed_state) : result unit :=
  let width := count (cells p) in
  require (count (input_list p) <=? 32)%N else TooManyInputs;
  let fits x := require (count (state_bits x) =? width)%N else AtLine (state_line x) WrongBitCount; Ok tt in
  let* _ := check_all fits states in
  let known := trie_of states in
  require covered (fun q => rails_of_bool (cell_start q)) (quiet f) (cells p) known 1 else InitialStateMissing;
  let* _ := check_events f p known false states [None] in
  check_events f p known true (tail_filter (fun x => state_wait x =? 0)%N states) (tail_map Some (sites p)).
