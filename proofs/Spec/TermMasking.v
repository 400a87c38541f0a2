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

(* Under SET(1,k), from any value of the counter, [T] delivers every output of the fault-free [C]. *)
Definition term_masks (s : scheme) (inputs_too : bool) (k : nat) {a b}
    (C : circ a b) (T : circ (in_bus s a) (out_bus s b)) : Prop :=
  forall (x : nat -> wires bool a) ins outs hardened_ins hardened_outs counter,
    (forall i, Str_nth i ins = signals a (x i)) ->
    (forall t, Str_nth t hardened_ins = signals _ (copy_inputs s a (x (Nat.div t (period s))))) ->
    eval C ins outs ->
    setk_eval inputs_too k counter T hardened_ins hardened_outs ->
    forall i p, delivered s (fun t => carries s b p (get b (Str_nth i outs) p) (Str_nth t hardened_outs)) i.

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
