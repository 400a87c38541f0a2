(* Double time redundancy: each source cycle is computed twice; a mismatch rolls the circuit back to a checkpoint. *)
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.Comb Lddl.Machine.
From Ftx Require Import Transform.Blocks Transform.Frame.

Local Notation four := (Wire ** Wire ** Wire ** Wire).
Local Notation five := (four ** Wire).

(* save, rollback, replay, subst *)
Local Notation orders := four.

(* bit2, bit1, bit0 *)
Definition state_bits := triple Wire.

Definition controller_copy (bits : wires _ (triple state_bits)) f :=
  let '(x2, x1, x0, (y2, y1, y0), (z2, z1, z0)) := bits in
  wire on2 <- maj x2 y2 z2; wire on1 <- maj x1 y1 z1; wire on0 <- maj x0 y0 z0;
  wire off2 <- not_gate on2; wire off1 <- not_gate on1; wire off0 <- not_gate on0;
  let decode a b c := wire ab <- and_gate a b; and_gate ab c in
  wire s0 <- decode off2 off1 off0; wire s1 <- decode off2 off1 on0;
  wire s2 <- decode off2 on1 off0; wire s3 <- decode off2 on1 on0;
  wire s4 <- decode on2 off1 off0; wire s5 <- decode on2 off1 on0; wire s6 <- decode on2 on1 off0;
  wire alarm <- and_gate s1 f;
  wire save <- or_gate s1 s5;
  wire replay <- or_gate alarm s2;
  wire subst <- or_gate replay s3;
  wire rollback <- or_gate subst s4;
  wire s34 <- or_gate s3 s4; wire bit2 <- or_gate s34 s6;
  wire s02 <- or_gate s0 s2; wire s024 <- or_gate s02 s4; wire bit0 <- or_gate s024 s6;
  give (save, rollback, replay, subst, (bit2, replay, bit0)).

Definition dtr_controller := block (triple state_bits ** triple Wire) (orders ** triple state_bits)
  (fun '(bits, (f0, f1, f2)) =>
    wire (save0, rollback0, replay0, subst0, next0) <- controller_copy bits f0;
    wire (save1, rollback1, replay1, subst1, next1) <- controller_copy bits f1;
    wire (save2, rollback2, replay2, subst2, next2) <- controller_copy bits f2;
    wire save <- maj save0 save1 save2;
    wire rollback <- maj rollback0 rollback1 rollback2;
    wire replay <- maj replay0 replay1 replay2;
    wire subst <- maj subst0 subst1 subst2;
    give (save, rollback, replay, subst, (next0, next1, next2))).

Definition dtr_input : lane_block orders :=
  LaneBlock _ (Wire ** Wire) (Wire ** Wire) Empty (fun _ => (false, false))
    (block (orders ** (Wire ** (Wire ** Wire))) (Wire ** Wire ** (Wire ** Wire))
      (fun '(_, _, replay, _, (x, (b1, b2))) =>
      wire read <- mux replay x b2; wire none <- low; give (read, none, (x, b1))))
    (block (Wire ** (Wire ** Wire)) (Empty ** (Wire ** Wire)) (fun '(_, next) => give (tt, next))).

Definition dtr_cell : lane_block orders :=
  LaneBlock _ four four Empty (same four)
    (block (orders ** (Wire ** four)) (Wire ** Wire ** four) (fun '(save, rollback, _, _, (_, (d1, d2, r1, r2))) =>
      wire recovered <- mux save d1 r2; wire out <- mux rollback d2 recovered;
      wire mismatch <- xor d1 d2; wire next_r2 <- mux save r2 r1;
      give (out, mismatch, (save, d1, r1, next_r2))))
    (block (Wire ** four) (Empty ** four) (fun '(next, (save, d1, r1, next_r2)) =>
      wire next_r1 <- mux save r1 next; give (tt, (next, d1, next_r1, next_r2)))).

Definition dtr_output : lane_block orders :=
  LaneBlock _ five (orders ** five) (triple Wire) (fun _ => same five false)
    (block (orders ** (Wire ** five)) (Wire ** Wire ** (orders ** five)) (fun '(control, (_, (p1, p2, o1, o2, o3))) =>
      wire mismatch <- xor o1 o2; wire none <- low; give (none, mismatch, (control, (p1, p2, o1, o2, o3)))))
    (block (Wire ** (orders ** five)) (triple Wire ** five)
      (fun '(c, (save, rollback, _, subst, (p1, p2, o1, o2, o3))) =>
      wire fresh <- mux save o1 c;
      let port held := wire recovering <- and_gate rollback subst; mux recovering held fresh in
      wire y0 <- port p2; wire y1 <- port o2; wire y2 <- port o3;
      give (y0, y1, y2, (c, p1, c, o1, o2)))).

Definition dtr_design (first : wires bool state_bits) : design :=
  Design orders (triple state_bits) (triple Wire) (first, first, first, same (triple Wire) false)
    dtr_controller dtr_input dtr_cell dtr_output.

Definition three_ports b : comb (copies b (triple Wire)) (triple b) :=
  route _ (triple b) (fun _ _ v =>
    let at_ := lane b (triple Wire) v in
    (of_places b (fun p => fst (fst (at_ p))), of_places b (fun p => snd (fst (at_ p))), of_places b (fun p =>
      snd (at_ p)))).

Definition dtr_machine first {a b} (m : machine a b) : machine a (triple b) :=
  frame (dtr_design first) m (three_ports b).

Definition dtr_from first {a b} (C : circ a b) : circ a (triple b) := machine_term (dtr_machine first (hoist C)).

(* The paper's controller starts in state 0. Ours starts in state 6, which leads to state 0 without an alarm. *)
Definition state_0 : wires bool state_bits := (false, false, false).
Definition state_6 : wires bool state_bits := (true, true, false).

Definition dtr {a b} (C : circ a b) : circ a (triple b) := dtr_from state_6 C.
