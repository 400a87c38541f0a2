(* Replays a trace that raises [bad]. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.WellFormed
  Checker.Program Checker.Lanes.
Import ListNotations.

Definition event_of (input_nodes : list N) (x : trace_cycle) : event :=
  let bits := map_of (tail_combine input_nodes (input_bits x)) in
  let ones := set_of (latch_ones x) in
  Event (lookup_or false bits) (option_map num (struck_node x)) (member ones).

Definition job_of (e : event) (site : option int) : job := Job (fun n => inputs e (num n)) site.

Definition first_lane (a : rails) : signal :=
  if bit (surely a) 0 then One else if bit (maybe a) 0 then Glitch else Zero.

Section Replay.
Variables (f : faults) (p : program) (input_nodes : list N).

Definition check_fault (site : option int) (wait : N) : result unit :=
  match site with
  | None => Ok tt
  | Some n => require get (site_table p) n else NotASite n; require (wait =? 0)%N else FaultTooSoon; Ok tt
  end.

Fixpoint replay (cycles : list trace_cycle) (time wait : N) (bits : list bool) (t : table rails) : result unit :=
  match cycles with
  | [] => Fail BadStaysZero
  | x :: rest =>
      require (count (input_bits x) =? count input_nodes)%N else InCycle time WrongBitCount;
      let* _ := within (InCycle time) (check_fault (struck_node x) wait) in
      let e := event_of input_nodes x in
      let t := lane_values (fault_model f) p (batch_of p [job_of e (struck_node x)]) bits t in
      match rest with
      | [] => match first_lane (get t (bad_node p)) with Zero => Fail BadStaysZero | _ => Ok tt end
      | _ =>
          let latched q := latch (first_lane (get t (cell_next q))) (choices e (num (cell_node q))) in
          let wait := next_wait f (if struck_node x then true else false) wait in
          replay rest (N.succ time) wait (tail_map latched (cells p)) t
      end
  end.

End Replay.

Definition check_trace (problem : problem) (cycles : list trace_cycle) : result unit :=
  let f := problem_faults problem in
  let* p := compile problem in
  replay f p (nodes_where is_input (netlist problem)) cycles 0 (quiet f) (tail_map cell_start (cells p)) (lane_table p).

(* The signals of each cycle of a trace, computed by the specification itself, for tests of simulators. *)
Definition simulate (problem : problem) (cycles : list trace_cycle) : list (list signal) :=
  let c := netlist problem in
  let input_nodes := nodes_where is_input c in
  let all := nodes_where (fun _ => true) c in
  let cycle '(q, done) x :=
    let e := event_of input_nodes x in
    let value := values (fault_model (problem_faults problem)) c q e in
    (next_state c e value, tail_map value all :: done) in
  rev' (snd (fold_left cycle cycles (initial_state c, []))).
