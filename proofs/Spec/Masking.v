(* What a certificate claims. With Netlist.v, this is all that a reviewer has to believe. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist.
Import ListNotations.
Local Open Scope N_scope.

(** * Fault schedules *)

Record faults := Faults { fault_model : model; spacing : N (* k *); quiet : N }.

(* Faults strike [targets] only, from cycle [quiet] on, and at least [k] cycles apart. *)
Definition legal (f : faults) (targets : N -> Prop) (s : scenario) : Prop :=
  forall t n, fault (s t) = Some n ->
    targets n /\ quiet f <= N.of_nat t /\
    forall later, (t < later)%nat -> fault (s later) <> None -> N.of_nat t + spacing f <= N.of_nat later.

(* An upset strikes cells only. *)
Definition model_strikes (m : model) (g : gate) : bool :=
  match m with ModelSeu => is_cell g | ModelSet | ModelFlip => true end.

(** * A bare problem: output 0 is never 1 or a glitch *)

Record problem := Problem { problem_faults : faults; netlist : circuit }.

Definition bad (c : circuit) : N := hd 0 (outputs c).

Definition problem_targets (p : problem) (n : N) : Prop :=
  is_site (node_at (netlist p) n) = true /\
  model_strikes (fault_model (problem_faults p)) (gate_at (netlist p) n) = true.

Definition safe (p : problem) : Prop :=
  forall s, legal (problem_faults p) (problem_targets p) s ->
  forall t, signal_at (fault_model (problem_faults p)) (netlist p) s t (bad (netlist p)) = Zero.

Definition well_formed_problem (p : problem) : Prop :=
  1 <= spacing (problem_faults p) /\ well_formed_circuit (netlist p) /\ outputs (netlist p) <> [].

(** * Masking: the hardened circuit delivers every output of the fault-free source *)

Inductive scheme := Plain | Tmr | Ttr | Dtr.

(* What drives a hardened input: a source input, by its number; anything; or a constant. *)
Inductive feed := FromSource (input : N) | Free | Tied (b : bool).

(* The hardened outputs, by their numbers, that carry one source output. *)
Inductive ports := OnePort (a : N) | ThreePorts (a b c : N).

Record masking := Masking {
  masking_faults : faults;
  scheme_of : scheme;
  strike_inputs : bool;
  source : circuit;
  hardened : circuit;
  excluded : list N;     (* nodes of the hardened circuit *)
  feeds : list feed;     (* one for each hardened input *)
  delivers : list ports  (* one for each source output *)
}.

(* The number of hardened cycles in a source cycle. *)
Definition period (s : scheme) : nat := match s with Plain | Tmr => 1 | Ttr => 3 | Dtr => 2 end.

Definition masking_targets (c : masking) (n : N) : Prop :=
  (is_site (node_at (hardened c) n) = true \/ strike_inputs c = true /\ gate_at (hardened c) n = Input) /\
  ~ In n (excluded c) /\
  model_strikes (fault_model (masking_faults c)) (gate_at (hardened c) n) = true.

(* The hardened run [s] takes the source's input stream [x], each value held for a period. *)
Definition fed (c : masking) (x : nat -> N -> bool) (s : scenario) : Prop :=
  forall n f, In (n, f) (combine (input_nodes (hardened c)) (feeds c)) ->
  forall t,
    match f with
    | FromSource j =>
        inputs (s t) n = x (Nat.div t (period (scheme_of c))) (nth (N.to_nat j) (input_nodes (source c)) 0)
    | Tied b => inputs (s t) n = b
    | Free => True
    end.

Definition two_of (a b c : Prop) : Prop := a /\ b \/ b /\ c \/ a /\ c.

(* In cycle [t] of the hardened run [s], the ports [p] carry the value [y]. *)
Definition sample_right (c : masking) (s : scenario) (p : ports) (y : signal) (t : nat) : Prop :=
  let right port :=
    signal_at (fault_model (masking_faults c)) (hardened c) s t (nth (N.to_nat port) (outputs (hardened c)) 0) = y in
  match p with OnePort a => right a | ThreePorts a b c => two_of (right a) (right b) (right c) end.

(* The cycles in which an output of source cycle [i] must be right. *)
Definition delivered (s : scheme) (right : nat -> Prop) (i : nat) : Prop :=
  match s with
  | Plain | Tmr => right i
  | Ttr => two_of (right (3 * i)) (right (3 * i + 1)) (right (3 * i + 2))
  | Dtr => right (2 * i + 3)
  end%nat.

Definition masked (c : masking) : Prop :=
  forall x s, legal (masking_faults c) (masking_targets c) s -> fed c x s ->
  forall i,
    Forall2 (fun y p => delivered (scheme_of c) (sample_right c s p (fault_free_signal (source c) x i y)) i)
      (outputs (source c)) (delivers c).

Definition port_list (p : ports) : list N :=
  match p with OnePort a => [a] | ThreePorts a b c => [a; b; c] end.

Record well_formed_masking (c : masking) : Prop := {
  spacing_positive : 1 <= spacing (masking_faults c);
  source_well_formed : well_formed_circuit (source c);
  hardened_well_formed : well_formed_circuit (hardened c);
  excluded_in_range : forall n, In n (excluded c) -> n < size (hardened c);
  feeds_count : length (feeds c) = length (input_nodes (hardened c));
  feeds_in_range : forall j, In (FromSource j) (feeds c) -> j < N.of_nat (length (input_nodes (source c)));
  delivers_count : length (delivers c) = length (outputs (source c));
  ports_in_range : forall p a, In p (delivers c) -> In a (port_list p) -> a < N.of_nat (length (outputs (hardened c)))
}.

(** * Claims *)

Inductive subject := OfMasking (c : masking) | OfProblem (p : problem).
Inductive verdict := Masked | NotMasked.
Record claim := Claim { subject_of : subject; verdict_of : verdict }.

Definition decides (v : verdict) (fact : Prop) : Prop := match v with Masked => fact | NotMasked => ~ fact end.

Definition holds (c : claim) : Prop :=
  match subject_of c with
  | OfMasking m => well_formed_masking m /\ decides (verdict_of c) (masked m)
  | OfProblem p => well_formed_problem p /\ decides (verdict_of c) (safe p)
  end.
