(* Replays a run that refutes a masking claim of version 2. The source runs in three values, where a glitch stands for
   an unknown bit, so its signals cover all of its runs. An output is lost if no value that they allow is delivered both
   with the faults and without them. No alarm may come in the listed cycles.

   The replay mends any input or fault that is not legal, so that its run is legal whatever the lines say and goes on
   legally after them. Lines that need mending are refused, but no proof depends on that. *)
From Coq Require Import Bool List NArith FMapPositive.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.Words Checker.Evidence2 Checker.WellFormed
  Checker.WellFormed2 Checker.Monitor Checker.Program Checker.Sweep Checker.Limits Checker.Clocks.
Import ListNotations.
Local Open Scope N_scope.

(* What is the same in every cycle. *)
Record setting := Setting {
  source_input_list : list N; input_numbers : number_map N; reset_levels : number_map bool;
  open_set : number_set; dont_care_set : number_set; unknown_set : number_set; start_values : number_map bool;
  feed_table : number_map feed; free_inputs : list N; spared_set : number_set; hardened_nodes : number_map node;
  port_table : number_map N; tick_set : number_set; source_tick_inputs : number_set; limit_list : list limit
}.

(* One cycle of the replay. *)
Record frame := Frame {
  time : N; wait : N; given : N -> bool; in_reset : bool; driving : N -> bool; hit : list N; choosing : N -> bool;
  counts : list (limit * N); source_signals : table; calm_signals : table; struck_signals : table
}.

Definition is_bit (a : signal) (b : bool) : bool := match a with Zero => negb b | One => b | Glitch => false end.
Definition two (a b c : bool) : bool := a && b || b && c || a && c.

Section Replay.
Variable c : masking2.
Notation m := (basis c).
Notation s := (scheme_of m).

Definition setting_of (start : list bool) : setting :=
  let inputs := source_inputs m in
  let feed_at := feed_map m in
  Setting inputs (positions inputs) (map_of (resets c)) (set_of (open_cells c)) (set_of (dont_cares c))
    (set_of (unknown c)) (map_of (tail_combine (unknown c) start)) feed_at
    (tail_filter (fun n => is_free (lookup_or Free feed_at n)) (nodes_where is_input (hardened m)))
    (set_of (excluded m)) (node_table (hardened m)) (by_position (outputs (hardened m)))
    (set_of (ticks (extras_of c))) (set_of (source_ticks c)) (hardened_limits c).

Definition late_faults : faults :=
  Faults (fault_model (masking_faults m)) (spacing (masking_faults m)) (power_time c + quiet (masking_faults m)).

Variable K : setting.

Definition ends_period (f : frame) : bool := N.succ (time f mod period_of c) =? period_of c.

Definition mend_input (before : option frame) (now j : N) (wanted : bool) : bool :=
  let kept := match before with Some f => if ends_period f then None else Some (given f j) | None => None end in
  match lookup (reset_levels K) j, kept with
  | None, _ =>
      if member (source_tick_inputs K) j && (now <? power_time c) then true
      else match kept with Some b => b | None => wanted end
  | Some level, _ =>
      if now <? power_time c then level
      else if negb (reset_again c) then negb level
      else match kept with Some b => if Bool.eqb b level then level else wanted | None => wanted end
  end.

Definition may_strike (n : N) : bool := is_target m (spared_set K) n (node_in (hardened_nodes K) n).

Definition source_cycle (before : option frame) (now : N) (x : N -> bool) : table :=
  let cell n start next :=
    match before with
    | None => of_bool start
    | Some f => read (source_signals f) (if ends_period f || in_reset f then next else n)
    end in
  let is_unknown n := member (dont_care_set K) n || member (open_set K) n && (now <=? settle_time c) in
  sweep (fun n => of_bool (x (lookup_or 0 (input_numbers K) n))) cell (fun n a => if is_unknown n then Glitch else a)
    (source m).

Definition hardened_cycle (signals : frame -> table) (before : option frame) (y : N -> bool) (site : list N) : table :=
  let cell n start next :=
    of_bool match before with
            | None => if member (unknown_set K) n then lookup_or false (start_values K) n else start
            | Some f => latch (read (signals f) next) (choosing f n)
            end in
  sweep (fun n => of_bool (y n)) cell
    (fun n a => if listed n site then strike (fault_model (masking_faults m)) a else a) (hardened m).

Definition may_hit (sites : list N) (wait : N) (counts : list (limit * N)) : bool :=
  let struck := count sites in
  forallb may_strike sites && (struck <=? at_once (extras_of c)) && (wait =? 0) &&
  forallb (fun '(x, n) => permits struck x n) counts.

Definition advance (before : option frame) (line : run_cycle) : frame :=
  let now := match before with Some f => N.succ (time f) | None => 0 end in
  let wait := match before with
              | Some f => next_wait late_faults (negb (is_empty (hit f))) (wait f)
              | None => quiet late_faults
              end in
  let counts := match before with
                | Some f =>
                    let next := next_count (spacing late_faults) (count (hit f)) (driving f) in
                    tail_map (fun '(x, n) => (x, next x n)) (counts f)
                | None => tail_map (fun x => (x, first_count x)) (limit_list K)
                end in
  let wanted := by_position (source_bits line) in
  let mended :=
    by_position (tail_map (fun '(j, _) => mend_input before now j (lookup_or false wanted j))
                   (numbered (source_input_list K))) in
  let x := lookup_or false mended in
  let free := map_of (tail_combine (free_inputs K) (free_bits line)) in
  let y n := match lookup_or Free (feed_table K) n with
             | FromSource j => x j
             | Tied b => b
             | Free => member (tick_set K) n && (now <? power_time c) || lookup_or false free n
             end in
  let sites := if may_hit (hit_nodes line) wait counts then hit_nodes line else [] in
  let latching := set_of (ones line) in
  Frame now wait x (existsb (fun '(j, level) => Bool.eqb (x j) level) (resets c)) y sites (member latching) counts
    (source_cycle before now x) (hardened_cycle calm_signals before y [])
    (hardened_cycle struck_signals before y sites).

Definition why_not (f : frame) (sites : list N) : reason :=
  let struck := count sites in
  let broken := find (fun '(x, n) => negb (permits struck x n)) (counts f) in
  match find (fun n => negb (may_strike n)) sites, broken, wait f with
  | Some n, _, _ => NotASite (int_of n)
  | _, Some (AtMost _, _), _ => TooManyFaults
  | _, Some (Ticking tick, _), 0 => TooFewTicks tick
  | _, _, 0 => TooManyAtOnce
  | _, _, _ => FaultTooSoon
  end.

Definition check_line (line : run_cycle) (f : frame) : result unit :=
  require count (source_bits line) =? count (source_input_list K) else WrongBitCount;
  require count (free_bits line) =? count (free_inputs K) else WrongBitCount;
  let illegal j :=
    if lookup (reset_levels K) j then ResetNotLegal j
    else if member (source_tick_inputs K) j && (time f <? power_time c) then ClockStopped else InputNotHeld j in
  let* _ := check_all (fun '(j, b) => require Bool.eqb (given f j) b else illegal j; Ok tt)
              (numbered (source_bits line)) in
  require forallb (fun '(n, b) => Bool.eqb (driving f n) b) (tail_combine (free_inputs K) (free_bits line))
    else ClockStopped;
  require is_empty (hit_nodes line) || negb (is_empty (hit f)) else why_not f (hit_nodes line);
  Ok tt.

Definition check_silence (signals : frame -> table) (f : frame) : result unit :=
  check_all (fun a =>
    require (time f <? power_time c) || negb (is_bit (read (signals f) a) true) else AlarmRaised a; Ok tt)
  (alarms (extras_of c)).

Definition keeps_assumption (f : frame) : bool :=
  match assumption (extras_of c) with Some a => is_bit (read (calm_signals f) a) true | None => true end.

(* Whether the run without faults must deliver the outputs too, and how many cycles are listed. *)
Variables (with_calm : bool) (total : N).

(** * Judging the outputs whose last sample is in the frame [ago 0] *)

Section Judge.
Variable ago : nat -> frame.

Definition is_owed : bool :=
  let lag := N.of_nat (lag s) in
  (power_time c + lag <=? time (ago 0)) && ((time (ago 0) - lag) mod period_of c =? 0) &&
  (negb (timed s) || forallb (fun d => negb (in_reset (ago d))) (seq 0 (S (Masking2.lag s)))).

Definition sample_is (t : table) (p : ports) (b : bool) : bool :=
  let right a := is_bit (read t (lookup_or 0 (port_table K) a)) b in
  match p with OnePort a => right a | ThreePorts a b c => two (right a) (right b) (right c) end.

Definition is_delivered (signals : frame -> table) (p : ports) (b : bool) : bool :=
  let right d := sample_is (signals (ago d)) p b in
  match s with Ttr => two (right 2%nat) (right 1%nat) (right 0%nat) | _ => right 0%nat end.

Definition may_be (y : N) (p : ports) (b : bool) : bool :=
  negb (is_bit (read (source_signals (ago (lag s))) y) (negb b)) &&
  (negb with_calm || is_delivered calm_signals p b) && is_delivered struck_signals p b.

Definition shows_loss : bool :=
  is_owed && (time (ago 0) + window (extras_of c) <? total) &&
  existsb (fun '(y, p) => negb (may_be y p false || may_be y p true)) (tail_combine (outputs (source m)) (delivers m)).

End Judge.

(* [recent] has the last frames, the latest first. The assumption has [held] so far. *)
Fixpoint replay_run (cycles : list run_cycle) (recent : list frame) (held lost : bool) : result unit :=
  match cycles with
  | [] => require lost else NothingLost; Ok tt
  | line :: rest =>
      let f := advance (hd_error recent) line in
      let recent := f :: firstn 3 recent in
      let* _ := within (InCycle (time f)) (check_line line f) in
      let* _ := within (InCycle (time f)) (check_silence struck_signals f) in
      let* _ := if with_calm then check_silence calm_signals f else Ok tt in
      let held := held && keeps_assumption f in
      replay_run rest recent held (lost || held && shows_loss (fun d => nth d recent f))
  end.

End Replay.

(* An alarm in the run without faults excuses that run only. *)
Definition check_run (c : masking2) (start : list bool) (cycles : list run_cycle) : result unit :=
  require count start =? count (unknown c) else WrongBitCount;
  let K := setting_of c start in
  let replay with_calm := replay_run c K with_calm (count cycles) cycles [] true false in
  match replay true with Fail (AlarmRaised _) => replay false | outcome => outcome end.
