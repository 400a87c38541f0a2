(* The two forms of the theorems for all circuits. The contracts are those of Masking.v. *)
From Coq Require Import Streams List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl.
Import ListNotations.

Definition triple (b : bus) : bus := b ** b ** b.

(* The ports of a hardened term. *)
Definition in_bus (s : scheme) (a : bus) : bus := match s with Tmr => triple a | _ => a end.
Definition out_bus (s : scheme) (b : bus) : bus := match s with Tmr | Dtr => triple b | _ => b end.

Definition copy_inputs {A} (s : scheme) a (x : wires A a) : wires A (in_bus s a) :=
  match s with Tmr => (x, x, x) | _ => x end.

(** * The paper's form: terms and streams *)

(* The hardened outputs carry [y] for the source output at place [p]. *)
Definition carries (s : scheme) b (p : place b) (y : signal) : wires signal (out_bus s b) -> Prop :=
  match s with
  | Tmr | Dtr => fun '(w0, w1, w2) => two_of (get b w0 p = y) (get b w1 p = y) (get b w2 p = y)
  | Plain | Ttr => fun w => get b w p = y
  end.

(* The hardened outputs carry the whole bus [y]: the copies that are right are the same for all its wires. *)
Definition carries_bus (s : scheme) b (y : wires signal b) : wires signal (out_bus s b) -> Prop :=
  match s with
  | Tmr | Dtr => fun '(w0, w1, w2) => two_of (w0 = y) (w1 = y) (w2 = y)
  | Plain | Ttr => fun w => w = y
  end.

(* [related] holds between the outputs of the fault-free [C] and those of [T] under SET(1,k), from any value of the
   counter. *)
Definition in_every_run (s : scheme) (inputs_too : bool) (k : nat) {a b}
    (C : circ a b) (T : circ (in_bus s a) (out_bus s b))
    (related : Stream (wires signal b) -> Stream (wires signal (out_bus s b)) -> Prop) : Prop :=
  forall (x : nat -> wires bool a) ins outs hardened_ins hardened_outs counter,
    (forall i, Str_nth i ins = signals a (x i)) ->
    (forall t, Str_nth t hardened_ins = signals _ (copy_inputs s a (x (Nat.div t (period s))))) ->
    eval C ins outs ->
    setk_eval inputs_too k counter T hardened_ins hardened_outs ->
    related outs hardened_outs.

(* [T] delivers each output of [C], as certificates demand. Two outputs may be wrong in different copies or cycles. *)
Definition term_masks (s : scheme) (inputs_too : bool) (k : nat) {a b}
    (C : circ a b) (T : circ (in_bus s a) (out_bus s b)) : Prop :=
  in_every_run s inputs_too k C T (fun outs hardened_outs =>
    forall i p, delivered s (fun t => carries s b p (get b (Str_nth i outs) p) (Str_nth t hardened_outs)) i).

(* [T] delivers the output bus of [C] as a whole, as the paper demands: two copies, or under TTR two cycles, are right
   on every wire. *)
Definition term_masks_buses (s : scheme) (inputs_too : bool) (k : nat) {a b}
    (C : circ a b) (T : circ (in_bus s a) (out_bus s b)) : Prop :=
  in_every_run s inputs_too k C T (fun outs hardened_outs =>
    forall i, delivered s (fun t => carries_bus s b (Str_nth i outs) (Str_nth t hardened_outs)) i).

(** * The form of certificates: a claim on netlists *)

Local Open Scope N_scope.

Definition ports_of (s : scheme) (count y : N) : ports :=
  match s with Tmr | Dtr => ThreePorts y (count + y) (count + count + y) | Plain | Ttr => OnePort y end.

(* Transients at least [k] cycles apart, from cycle 0 on, at every site, with the ports in the order of their buses. *)
Definition netlist_claim (s : scheme) (inputs_too : bool) (k : N) (a b : bus) (source hardened : circuit) : masking :=
  Masking (Faults ModelSet k 0) s inputs_too source hardened []
    (map FromSource (to_list _ (copy_inputs s a (number a 0))))
    (map (ports_of s (width b)) (to_list b (number b 0))).

(* The same claim under other faults. *)
Definition under (f : faults) (c : masking) : masking :=
  Masking f (scheme_of c) (strike_inputs c) (source c) (hardened c) (excluded c) (feeds c) (delivers c).
