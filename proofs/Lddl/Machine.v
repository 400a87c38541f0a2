(* Hoisting: every term behaves as one wide cell around a term without cells. *)
From Coq Require Import Bool List PeanoNat NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Lddl.Wires Lddl.Comb Lddl.System.

Record machine (a b : bus) := Machine { cells : bus; start : wires bool cells; body : comb (a ** cells) (b ** cells) }.
Arguments Machine {a b}.
Arguments cells {a b}.
Arguments start {a b}.
Arguments body {a b}.

Definition counted {Q a b} inputs_too (cycle : nat -> cycle_relation Q a b) risky q x y q' : Prop :=
  exists i j v, i + j <= Nat.b2n risky /\ goes (probe inputs_too a) i (signals a x) v /\ cycle j q v y q'.

(* A cycle with [n] faults, in cells or in gates. *)
Definition cycle {a b s} (B : comb (a ** s) (b ** s)) (n : nat) : cycle_relation (wires bool s) a b :=
  fun q v w q' => exists i j seen next,
    goes (probe true s) i (signals s q) seen /\ goes B j (v, seen) (w, next) /\ latches s next q' /\ n = i + j.

Definition machine_system (inputs_too : bool) {a b} (m : machine a b) : system a b :=
  System (start m) (counted inputs_too (cycle (body m))).

(** * From terms to machines and back *)

Fixpoint state_bus {a b} (C : circ a b) : bus :=
  match C with
  | Atom _ => Empty
  | Seq C D | Par C D => state_bus C ** state_bus D
  | Loop s _ C => s ** state_bus C
  end.

Fixpoint stored {a b} (C : circ a b) : wires bool (state_bus C) :=
  match C with
  | Atom _ => tt
  | Seq C D | Par C D => (stored C, stored D)
  | Loop _ x C => (x, stored C)
  end.

Fixpoint core {a b} (C : circ a b) : comb (a ** state_bus C) (b ** state_bus C) :=
  match C with
  | Atom G => <| G, ID |>
  | Seq C D => RSH -o- <| core C, ID |> -o- around (core D) -o- LSH
  | Par C D => middle -o- <| core C, core D |> -o- middle
  | Loop _ _ C => RSH -o- core C -o- LSH
  end.

Definition hoist {a b} (C : circ a b) : machine a b := Machine (state_bus C) (stored C) (core C).

Fixpoint as_term {a b} (B : comb a b) : circ a b :=
  match B with
  | Basic G => Atom G
  | C -o- D => Seq (as_term C) (as_term D)
  | <| C, D |> => Par (as_term C) (as_term D)
  end.

Definition machine_term {a b} (m : machine a b) : circ a b := Loop (cells m) (start m) (as_term (body m)).

(** * The rules of [step] and [stepg], as one *)

Definition steps {a b} (n : nat) : cycle_relation (circ a b) a b :=
  match n with 0 => step | 1 => stepg | _ => fun _ _ _ _ => False end.

Definition step_cases {a b} (C : circ a b) (n : nat) : wires signal a -> wires signal b -> circ a b -> Prop :=
  match C with
  | Atom G => fun v w E => goes G n v w /\ E = Atom G
  | Seq C D => fun u w E => exists i j v C' D', steps i C u v C' /\ steps j D v w D' /\ E = Seq C' D' /\ n = i + j
  | Par C D => fun v w E => exists i j C' D',
      steps i C (fst v) (fst w) C' /\ steps j D (snd v) (snd w) D' /\ E = Par C' D' /\ n = i + j
  | Loop s x C => fun v w E => exists i j seen next y C',
      goes (probe true s) i (signals s x) seen /\ steps j C (v, seen) (w, next) C' /\ latches s next y /\
      E = Loop s y C' /\ n = i + j
  end.

Lemma steps_inverse {a b} (C : circ a b) n v w E : steps n C v w E -> step_cases C n v w E.
Proof.
  pose proof (fun s v => proj2 (probe_calm true s v v) eq_refl) as Hcalm.
  pose proof (fun s v w H => proj2 (probe_struck true s v w) (conj eq_refl H)) as Hstruck.
  destruct n as [|[|n]]; destruct 1; cbn [step_cases fst snd].
  1, 5: unfold goes; auto.
  all: ((exists 0, 0) + (exists 1, 0) + (exists 0, 1)); solve [cbn [steps]; eauto 12].
Qed.

Lemma steps_intro {a b} (C : circ a b) n : n <= 1 -> forall v w E, step_cases C n v w E -> steps n C v w E.
Proof.
  intros Hfew. destruct C; intros v w E; cbn [step_cases].
  1: intros [[[-> ->]|[-> ?]] ->]; now constructor.
  all: intros (i & j & Hcase); take_apart.
  all: destruct i as [|[|i]], j as [|[|j]]; try (exfalso; lia); cbn [steps Nat.add] in *.
  all: rewrite ?probe_calm, ?probe_struck in *; take_apart; econstructor; solve [eauto].
Qed.

Lemma at_most_one_counted {a b} inputs_too risky (C : circ a b) x y E :
  at_most_one inputs_too step stepg risky C x y E <-> counted inputs_too steps risky C x y E.
Proof.
  split.
  - intros [Hstep|[-> [Hstep|(Hinputs & v & Hv & Hstep)]]];
      [exists 0, 0, (signals a x)|exists 0, 1, (signals a x)|exists 1, 0, v];
      rewrite ?probe_calm, ?probe_struck; cbn; auto with arith.
  - intros (i & j & v & Hfew & Hprobe & Hstep). unfold at_most_one.
    destruct risky, i as [|[|i]], j as [|[|j]]; cbn in Hfew; try (exfalso; lia);
      rewrite ?probe_calm, ?probe_struck in Hprobe; take_apart; eauto 7.
Qed.

(** * A machine's term behaves as the machine *)

Lemma steps_as_term {a b} (B : comb a b) : forall n v w E, steps n (as_term B) v w E -> goes B n v w /\ E = as_term B.
Proof.
  induction B as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD]; intros n v w E Hstep%steps_inverse; cbn in Hstep.
  - easy.
  - destruct Hstep as (i & j & u & C' & D' & [? ->]%IHC & [? ->]%IHD & -> & ->). eauto using @goes_serial.
  - destruct w, Hstep as (i & j & C' & D' & [? ->]%IHC & [? ->]%IHD & -> & ->). eauto using @goes_beside.
Qed.

Theorem machine_term_refines inputs_too {a b} (m : machine a b) :
  refines (term_system inputs_too (machine_term m)) (machine_system inputs_too m).
Proof.
  exists (fun E q => E = Loop (cells m) q (as_term (body m))). split; [easy|].
  intros risky E q x y E' -> (i & j & v & Hfew & Hinput & Hstep%steps_inverse)%at_most_one_counted.
  destruct Hstep as (k & l & seen & next & q' & C' & ? & [? ->]%steps_as_term & ? & -> & ->).
  exists q'. split; [|easy]. exists i, (k + l), v. unfold cycle. eauto 11.
Qed.

(** * A term behaves as its hoisted machine *)

(* [C] with [q] in its cells. *)
Fixpoint holding {a b} (C : circ a b) : wires bool (state_bus C) -> circ a b :=
  match C with
  | Atom G => fun _ => Atom G
  | Seq C D => fun q => Seq (holding C (fst q)) (holding D (snd q))
  | Par C D => fun q => Par (holding C (fst q)) (holding D (snd q))
  | Loop s _ C => fun q => Loop s (fst q) (holding C (snd q))
  end.

Lemma holding_stored {a b} (C : circ a b) : holding C (stored C) = C.
Proof. induction C; cbn; congruence. Qed.

Lemma steps_holding {a b} (C : circ a b) : forall n q v w E,
  steps n (holding C q) v w E -> exists q', cycle (core C) n q v w q' /\ E = holding C q'.
Proof.
  unfold cycle, signals.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD|a b s x C IHC]; intros n q v w E Hstep%steps_inverse;
    cbn [holding step_cases] in Hstep.
  1: { destruct Hstep as [Hgoes ->]. exists tt. split; [|easy]. exists 0, n, tt, tt.
       split; [now apply probe_calm|]. split; [cbn [core]; put_together; lia|easy]. }
  1: destruct Hstep as (i & j & u & C' & D' & (q1 & HC & ->)%IHC & (q2 & HD & ->)%IHD & -> & ->).
  2: destruct Hstep as (i & j & C' & D' & (q1 & HC & ->)%IHC & (q2 & HD & ->)%IHD & -> & ->).
  3: destruct Hstep as (i & j & seen & next & q1 & C' & ? & (q2 & HC & ->)%IHC & ? & -> & ->).
  all: exists (q1, q2); split; [|easy]; unfold signals in *; cbn [state_bus core probe map_wires] in *; take_apart.
  all: eexists _, _, (_, _), (_, _); unfold around.
  all: split; [put_together|split; [put_together|split; [now apply latches_pair|lia]]].
Qed.

Lemma holding_steps {a b} (C : circ a b) : forall n q v w q',
  cycle (core C) n q v w q' -> n <= 1 -> steps n (holding C q) v w (holding C q').
Proof.
  unfold cycle, signals.
  induction C as [a b G|a b c C IHC D IHD|a b c d C IHC D IHD|a b s x C IHC]; intros n q v w q' Hcycle Hfew;
    apply (steps_intro _ _ Hfew); cbn [state_bus core probe map_wires holding step_cases] in *; unfold around in *;
    take_apart.
  - split; [put_together; lia|easy].
  - do 5 eexists. split; [apply IHC; [eauto 9|lia]|]. split; [apply IHD; [eauto 9|lia]|]. split; [easy|lia].
  - do 4 eexists. split; [apply IHC; [eauto 9|lia]|]. split; [apply IHD; [eauto 9|lia]|]. split; [easy|lia].
  - do 6 eexists. split; [eassumption|]. split; [apply IHC; [eauto 9|lia]|]. repeat split; [eassumption|lia].
Qed.

Theorem term_refines_hoisted inputs_too {a b} (C : circ a b) :
  refines (term_system inputs_too C) (machine_system inputs_too (hoist C)).
Proof.
  exists (fun E q => E = holding C q). split; [symmetry; apply holding_stored|].
  intros risky E q x y E' -> (i & j & v & Hfew & Hinput & (q' & Hcycle & ->)%steps_holding)%at_most_one_counted.
  exists q'. split; [now exists i, j, v|easy].
Qed.

Theorem hoisted_refines_term inputs_too {a b} (C : circ a b) :
  refines (machine_system inputs_too (hoist C)) (term_system inputs_too C).
Proof.
  exists (fun q E => E = holding C q). split; [symmetry; apply holding_stored|].
  intros risky q E x y q' -> (i & j & v & Hfew & Hinput & Hcycle). exists (holding C q'). split; [|easy].
  apply at_most_one_counted. exists i, j, v. repeat split; [easy..|].
  apply holding_steps; [easy|]. destruct risky; cbn in Hfew; lia.
Qed.

(** * The fault-free run of a machine *)

Section FaultFree.
  Context {a b} (m : machine a b) (xs : nat -> wires bool a).

  Definition response (i : nat) (q : wires bool (cells m)) : wires bool (b ** cells m) :=
    bits _ (pass (body m) (signals a (xs i), signals _ q)).

  Fixpoint state_in (i : nat) : wires bool (cells m) :=
    match i with 0 => start m | S i => snd (response i (state_in i)) end.

  Definition output_in (i : nat) : wires bool b := fst (response i (state_in i)).

  Lemma pass_fault_free i :
    pass (body m) (signals a (xs i), signals _ (state_in i)) = (signals b (output_in i), signals _ (state_in (S i))).
  Proof. exact (pass_signals (body m) (xs i, state_in i)). Qed.

  Lemma calm_machine ys : runs_calmly xs ys (machine_system false m) -> forall i, ys i = signals b (output_in i).
  Proof.
    assert (Hmove : forall i y q, moves (machine_system false m) false (state_in i) (xs i) y q ->
      y = signals b (output_in i) /\ q = state_in (S i)).
    { intros i y q (n & ? & v & Hfew & Hv & j & k & seen & next & Hseen & Hbody & Hlatch & ->). cbn in Hfew.
      assert (n = 0 /\ j = 0 /\ k = 0) as (-> & -> & ->) by lia. apply probe_calm in Hv as ->, Hseen as ->.
      rewrite goes_calm, pass_fault_free in Hbody. apply pair_equal_spec in Hbody as [-> ->].
      now apply latches_signals in Hlatch. }
    assert (Hstate : forall i q, reaches_calmly xs ys (machine_system false m) i q -> q = state_in i).
    { induction i as [|i IH]; [easy|]. now intros q (p & ->%IH & [_ ->]%Hmove). }
    intros Hruns i. now destruct (Hruns (S i)) as (q & p & ->%Hstate & [-> _]%Hmove).
  Qed.
End FaultFree.
