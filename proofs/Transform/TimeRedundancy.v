(* TTR masks SET(1,4) and DTR masks SET(1,9): their summaries are closed, by computation. *)
From Coq Require Import Bool List PeanoNat Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking.
From Ftx Require Import Lddl.Wires Lddl.Comb Lddl.System Lddl.Machine Transform.Protection Transform.Blocks.
From Ftx Require Import Transform.Frame.
From Ftx Require Import Transform.Search Transform.Summary Transform.Covering Transform.Ttr Transform.Dtr.
Import ListNotations.

(* The output is right in every cycle without a fault. *)
Definition ttr_contract : contract ttr_design :=
  Contract ttr_design 3 4 true (fun _ _ risky => negb risky) [fun w y => is y (of_bool (newest w))].

Lemma ttr_closed : meets_contract ttr_design ttr_contract 4000 = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem ttr_protects_buses {a b} (m : machine a b) : protects_buses Ttr true 4 m (ttr_machine m).
Proof.
  intros xs ys Hruns i.
  assert (Hcalm : forall t before q q', t / 3 = i ->
    reaches (fun t => xs (t / 3)) ys (machine_system true (ttr_machine m)) 4 t before q ->
    moves (machine_system true (ttr_machine m)) false q (xs (t / 3)) (ys t) q' ->
    ys t = signals b (output_in m xs i)).
  { intros t before q q' <- Hreach Hmove.
    destruct (contract_kept _ ttr_contract m xs (one_port b) eq_refl (Nat.neq_succ_0 _) ys _ ttr_closed _ _ _ _ _ Hreach
      Hmove)
      as (z & test & -> & [<-|[]] & Hright); [easy..|]. apply wires_ext. intros p.
    unfold one_port. rewrite pass_route, get_of_places, get_signals by naturality. apply is_true_iff, Hright. }
  assert (Hstep : forall j, j < 3 -> (j + 3 * i) / 3 = i)
    by (intros j Hj; symmetry; apply (Nat.div_unique _ _ _ j); lia).
  destruct (Hruns (3 + 3 * i)) as (w3 & q3 & risky2 & w2 & q2 & H2 & Hmove2 & Hwait2).
  pose proof H2 as (risky1 & w1 & q1 & H1 & Hmove1 & Hwait1).
  pose proof H1 as (risky0 & w0 & q0 & H0 & Hmove0 & Hwait0).
  pose proof (Hcalm _ _ _ q1 (Hstep 0 ltac:(lia)) H0). pose proof (Hcalm _ _ _ q2 (Hstep 1 ltac:(lia)) H1).
  pose proof (Hcalm _ _ _ q3 (Hstep 2 ltac:(lia)) H2). unfold delivered, carries_bus, two_of.
  rewrite !(Nat.add_comm (3 * i)).
  destruct risky0, risky1, risky2; try (exfalso; lia); auto.
Qed.

Corollary ttr_protects {a b} (m : machine a b) : protects Ttr true 4 m (ttr_machine m).
Proof. apply protects_each_wire, ttr_protects_buses. Qed.

Definition both_right (one other : wires signal (triple Wire) -> signal) (w : window) y : bool :=
  is (one y) (of_bool (midmost w)) && is (other y) (of_bool (midmost w)).

(* In the second cycle of each source cycle but the first, two ports, the same in all lanes, carry the previous source
   cycle's output. *)
Definition dtr_contract : contract (dtr_design state_6) :=
  Contract (dtr_design state_6) 2 9 false (fun phase warm _ => (phase =? 1) && warm)
    (let r0 y := fst (fst y) in let r1 y := snd (fst y) in let r2 y := snd y in
     [both_right r0 r1; both_right r1 r2; both_right r0 r2]).

Lemma dtr_closed : meets_contract (dtr_design state_6) dtr_contract 4000 = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem dtr_protects_buses {a b} (m : machine a b) : protects_buses Dtr false 9 m (dtr_machine state_6 m).
Proof.
  intros xs ys Hruns i. destruct (Hruns (S (2 * i + 3))) as (w & q' & risky & before & q & Hreach & Hmove & Hwait).
  destruct (Nat.div_mod_unique 2 ((2 * i + 3) / 2) (S i) ((2 * i + 3) mod 2) 1) as [Hdiv Hmod];
    [now apply Nat.mod_upper_bound|lia|rewrite <- Nat.div_mod; lia|].
  destruct (contract_kept _ dtr_contract m xs (three_ports b) eq_refl (Nat.neq_succ_0 _) ys _ dtr_closed _ _ _ _ _
    Hreach Hmove)
    as (z & test & Hys & Htest & Hright);
    [intros ->; apply Hwait|cbn [cycles_per_step dtr_contract]; now rewrite Hdiv, Hmod|].
  unfold delivered. rewrite Hys. unfold three_ports. rewrite pass_route by naturality.
  cbn [cycles_per_step dtr_contract] in Hright. rewrite Hdiv in Hright.
  destruct Htest as [<-|[<-|[<-|[]]]]; [left|right; left|right; right]; split; apply wires_ext; intros p;
    rewrite get_of_places, get_signals; apply is_true_iff, (andb_prop _ _ (Hright p)).
Qed.

Corollary dtr_protects {a b} (m : machine a b) : protects Dtr false 9 m (dtr_machine state_6 m).
Proof. apply protects_each_wire, dtr_protects_buses. Qed.
