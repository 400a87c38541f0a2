(* Version 2 of a masking claim: it adds resets, power-up, the source's unknowns, an assumption, alarms, several faults
   and clocks to Masking.v. Cycles are clock cycles, counted from the start of the power-up. *)
From Coq Require Import Bool List NArith Arith.
From Ftx Require Import Spec.Netlist Spec.Masking.
Import ListNotations.

Record extras := Extras {
  assumption : option N;  (* a hardened node *)
  alarms : list N;        (* hardened nodes *)
  window : N;             (* the cycles by which an alarm may follow a loss *)
  at_once : N;            (* the most faults in a cycle *)
  max_faults : option N;  (* the most faults in a run *)
  ticks : list N          (* hardened input nodes, one for each clock; flip-flops are cells with enables *)
}.

Record masking2 := Masking2 {
  basis : masking;
  resets : list (N * bool);  (* a source input's number, and the level that asserts it *)
  reset_again : bool;
  power_time : N;            (* P: the cycles of the power-up *)
  settle_time : N;           (* S *)
  unknown : list N;          (* hardened cells that power up with any value *)
  open_cells : list N;       (* source cells that may hold any value in cycles 0 to S *)
  dont_cares : list N;       (* source nodes that may carry any value in any cycle *)
  extras_of : extras
}.

Definition no_extras : extras := Extras None [] 0 1 None [].

(* A claim of version 1, as one of version 2. *)
Definition lift (m : masking) : masking2 := Masking2 m [] false 0 0 [] [] [] no_extras.

(** * Runs, as the solutions of the gates' equations *)

Definition stream := nat -> N -> bool.
Definition waveform := nat -> N -> signal.

Definition gate_signal (input : signal) (cell : bool -> N -> signal) (value : N -> signal) (g : gate) : signal :=
  match g with
  | Const b => of_bool b
  | Input => input
  | Cell start next => cell start next
  | Buf a => value a
  | Not a => not3 (value a)
  | And a b => and3 (value a) (value b)
  | Or a b => or3 (value a) (value b)
  end.

Definition listed (n : N) (l : list N) : bool := existsb (N.eqb n) l.

Fixpoint position (n : N) (l : list N) : N :=
  match l with [] => 0 | first :: rest => if first =? n then 0 else 1 + position n rest end%N.

(* The last sample of source cycle [i] is in cycle [period * i + lag]. *)
Definition lag (s : scheme) : nat := match s with Plain | Tmr => 0 | Ttr => 2 | Dtr => 3 end.

Section Meaning.
Variable c : masking2.
Notation m := (basis c).
Notation p := (period (scheme_of m)).
Notation P := (N.to_nat (power_time c)).
Notation more := (extras_of c).

(** * Inputs: [x] has the source's, by number, and [y] the hardened circuit's, by node *)

Definition period_ends (t : nat) : bool := S (t mod p) =? p.
Definition resetting (x : stream) (t : nat) : bool := existsb (fun '(j, level) => Bool.eqb (x t j) level) (resets c).

Record legal_inputs (x : stream) : Prop := {
  reset_at_first : forall j level t, In (j, level) (resets c) -> t < P -> x t j = level;
  reset_once : forall j level t, In (j, level) (resets c) -> P <= t -> reset_again c = false -> x t j = negb level;
  reset_stays : forall j level t, In (j, level) (resets c) -> period_ends t = false -> x t j = level ->
    x (S t) j = level;
  data_held : forall j t, ~ In j (map fst (resets c)) -> period_ends t = false -> x (S t) j = x t j
}.

Definition driven (x y : stream) : Prop :=
  forall n f t, In (n, f) (combine (input_nodes (hardened m)) (feeds m)) ->
    match f with FromSource j => y t n = x t j | Tied b => y t n = b | Free => True end.

(* Every clock ticks in each cycle of the power-up. *)
Definition clocked (y : stream) : Prop := forall tick t, In tick (ticks more) -> t < P -> y t tick = true.

(** * The source: it steps at the end of each period, and in every cycle of a reset *)

Definition source_logic (x : stream) (v : waveform) (t : nat) (n : N) : signal :=
  let cell start next :=
    match t with O => of_bool start | S t => v t (if period_ends t || resetting x t then next else n) end in
  gate_signal (of_bool (x t (position n (input_nodes (source m))))) cell (v t) (gate_at (source m) n).

Definition source_run (x : stream) (v : waveform) : Prop :=
  forall t n, (n < size (source m))%N ->
    v t n <> Glitch /\
    (In n (dont_cares c) \/ In n (open_cells c) /\ t <= N.to_nat (settle_time c) \/ v t n = source_logic x v t n).

(** * The hardened circuit: its unknown cells power up with [u], and a cell that a glitch reaches latches [choice] *)

Definition hardened_logic (y : stream) (u : N -> bool) (choice : stream) (w : waveform) (t : nat) (n : N) : signal :=
  let cell start next :=
    of_bool match t with O => if listed n (unknown c) then u n else start | S t => latch (w t next) (choice t n) end in
  gate_signal (of_bool (y t n)) cell (w t) (gate_at (hardened m) n).

Definition hardened_run (y : stream) (u : N -> bool) (struck : nat -> list N) (choice : stream) (w : waveform) : Prop :=
  forall t n, (n < size (hardened m))%N ->
    let a := hardened_logic y u choice w t n in
    w t n = if listed n (struck t) then strike (fault_model (masking_faults m)) a else a.

Record legal_faults (y : stream) (struck : nat -> list N) : Prop := {
  on_targets : forall t n, In n (struck t) -> masking_targets m n /\ P + N.to_nat (quiet (masking_faults m)) <= t;
  few_at_once : forall t, length (struck t) <= N.to_nat (at_once more);
  few_in_all : forall most t, max_faults more = Some most -> length (flat_map struck (seq 0 t)) <= N.to_nat most;
  far_apart : forall t later, t < later -> struck t <> [] -> struck later <> [] ->
    let k := N.to_nat (spacing (masking_faults m)) in
    t + k <= later /\
    forall tick, In tick (ticks more) -> k <= length (filter (fun between => y between tick) (seq t (later - t)))
}.

(** * What is owed *)

Definition last_sample (i : nat) : nat := p * i + lag (scheme_of m).

(* With a period of 1, outputs are owed during a later reset too. *)
Definition owed (x : stream) (i : nat) : Prop :=
  P <= p * i /\ (1 < p -> forall t, p * i <= t <= last_sample i -> resetting x t = false).

(* The assumption is 1 up to cycle [until], in the run without faults. *)
Definition assumed (y : stream) (u : N -> bool) (until : nat) : Prop :=
  forall a choice calm t, assumption more = Some a -> hardened_run y u (fun _ => []) choice calm -> t <= until ->
    calm t a = One.

(* An alarm that may be a glitch does not count. One that came before the loss does. *)
Definition alarmed (w : waveform) (loss : nat) : Prop :=
  exists a t, In a (alarms more) /\ P <= t <= loss + N.to_nat (window more) /\ w t a = One.

(* In cycle [t] of the hardened run [w], the ports carry [value]. *)
Definition ports_carry (w : waveform) (carriers : ports) (value : signal) (t : nat) : Prop :=
  let right port := w t (nth (N.to_nat port) (outputs (hardened m)) 0%N) = value in
  match carriers with OnePort a => right a | ThreePorts a b c => two_of (right a) (right b) (right c) end.

Definition outputs_delivered (v w : waveform) (i : nat) : Prop :=
  Forall2 (fun output carriers => delivered (scheme_of m) (ports_carry w carriers (v (p * i) output)) i)
    (outputs (source m)) (delivers m).

(* The run of the source is chosen before the faults are. *)
Definition masked2 : Prop :=
  forall x y u, legal_inputs x -> driven x y -> clocked y ->
  exists v, source_run x v /\
    forall struck choice w, legal_faults y struck -> hardened_run y u struck choice w ->
    forall i, owed x i -> assumed y u (last_sample i) -> alarmed w (last_sample i) \/ outputs_delivered v w i.

Record well_formed_masking2 : Prop := {
  basis_well_formed : well_formed_masking m;
  resets_in_range : forall j, In j (map fst (resets c)) -> N.to_nat j < length (input_nodes (source m));
  resets_distinct : NoDup (map fst (resets c));
  whole_periods : P mod p = 0;
  settled_in_time : (settle_time c <= power_time c)%N;
  unknown_are_cells : forall n, In n (unknown c) -> is_cell (gate_at (hardened m) n) = true;
  open_are_cells : forall n, In n (open_cells c) -> is_cell (gate_at (source m) n) = true;
  dont_cares_are_buffers : forall n, In n (dont_cares c) -> exists a, gate_at (source m) n = Buf a;
  watched_in_range : forall n, assumption more = Some n \/ In n (alarms more) -> (n < size (hardened m))%N;
  some_at_once : (1 <= at_once more)%N;
  ticks_can_tick : forall n, In n (ticks more) -> exists f, In (n, f) (combine (input_nodes (hardened m)) (feeds m)) /\
    match f with FromSource j => ~ In j (map fst (resets c)) | Free => True | Tied _ => False end
}.

End Meaning.

Definition holds2 (c : masking2) (v : verdict) : Prop := well_formed_masking2 c /\ decides v (masked2 c).
