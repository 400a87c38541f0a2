(* Triple time redundancy: each source cycle is computed three times, and the three results are voted on. *)
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.Comb Lddl.Machine.
From Ftx Require Import Transform.Blocks Transform.Frame.

(* fetch_0, fetch_1 *)
Local Notation fetches := (Wire ** Wire).

Definition ttr_controller := block (triple Wire ** triple Wire ** Empty) (fetches ** (triple Wire ** triple Wire))
  (fun '(a0, a1, a2, (b0, b1, b2), _) =>
    let idle a b := wire busy <- or_gate a b; not_gate busy in
    wire idle0 <- idle a0 b0; wire idle1 <- idle a1 b1; wire idle2 <- idle a2 b2;
    wire fetch <- thrice (maj idle0 idle1 idle2);
    wire b <- thrice (maj a0 a1 a2);
    give (fst fetch, (fetch, b))).

Definition ttr_input : lane_block fetches :=
  LaneBlock _ Empty Empty Empty (fun _ => tt)
    (block (fetches ** (Wire ** Empty)) (Wire ** Wire ** Empty) (fun '(_, (x, _)) => wire none <- low;
      give (x, none, tt)))
    (block _ (Empty ** Empty) (fun _ => give (tt, tt))).

(* d1, d2, d3, ka, kb *)
Local Notation five := (Wire ** Wire ** Wire ** Wire ** Wire).
Local Notation four := (Wire ** Wire ** Wire ** Wire).

Definition ttr_cell : lane_block fetches :=
  LaneBlock _ five four Empty (same five)
    (block (fetches ** (Wire ** five)) (Wire ** Wire ** four) (fun '(fetch0, fetch1, (_, (d1, d2, d3, ka, kb))) =>
      wire u <- mux fetch0 ka d2; wire v <- mux fetch1 kb d1;
      wire out <- maj u v d3; wire again <- maj u v d3;
      wire none <- low; give (out, none, (d1, d2, out, again))))
    (block (Wire ** four) (Empty ** five) (fun '(next, (d1, d2, out, again)) => give (tt, (next, d1, d2, out, again)))).

Definition ttr_output : lane_block fetches :=
  LaneBlock _ Empty Empty Wire (fun _ => tt)
    (block _ (Wire ** Wire ** Empty) (fun _ => wire none <- low; give (none, none, tt)))
    (block (Wire ** Empty) (Wire ** Empty) give).

Definition ttr_design : design :=
  Design fetches (triple Wire ** triple Wire) Empty (same _ false) ttr_controller ttr_input ttr_cell ttr_output.

Definition one_port b : comb (copies b Wire) b := route _ b (fun _ _ v => of_places b (lane b Wire v)).

Definition ttr_machine {a b} (m : machine a b) : machine a b := frame ttr_design m (one_port b).

Definition ttr {a b} (C : circ a b) : circ a b := machine_term (ttr_machine (hoist C)).
