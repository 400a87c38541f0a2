(* A finite system that covers the frame around every source circuit.

   A summary says which values the controller's cells may hold and, for each kind of lane, which values a lane's cells
   may hold together with three successive fault-free values of the source wire that it stands for. Of the source's
   logic only one fact is used: without a fault, right inputs give right outputs. *)
From Coq Require Import Bool List PeanoNat NArith ZArith.
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.Comb.
From Ftx Require Import Transform.Blocks Transform.Frame Transform.Search.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(* In source cycle [i]: an input or a cell in cycles i - 1, i and i + 1; an output in cycles i - 2, i - 1 and i. *)
Definition window := wires bool (triple Wire).
Definition oldest (w : window) : bool := fst (fst w).
Definition midmost (w : window) : bool := snd (fst w).
Definition newest (w : window) : bool := snd w.

Definition windows : list window := latchings (triple Wire) (Glitch, Glitch, Glitch).

Definition sites {a b} (B : comb a b) : list Z := filter (hits B) (map Z.of_N (range 0 (gate_count B))).

(* A bank of [B] on lanes whose inputs are among [items]: some gate may be struck, in any of the lanes. *)
Definition sweep {T a b} (B : comb a b) (items : list (T * wires signal a)) : choice (list (T * wires signal b)) :=
  let calm := map (fun '(t, v) => (t, pass B v)) items in
  choose hit <- strikes;
  if hit then among (map (fun f => map (fun '(t, v) => (t, pass_with B f v)) items ++ calm) (sites B))
    else among [calm].

Section Lanes.
  Context {k} (L : lane_block k).

  Definition view : bus := triple Wire ** regs L.
  Definition reading_lanes := list (window * wires signal (Wire ** Wire ** carry L)).

  Definition read_lanes (c : wires signal k) (port : window -> list signal) (set : list (wires bool view))
      : choice reading_lanes :=
    choose seen <- sweep (probe true (regs L)) (map (fun '(w, q) => (w, signals _ q)) set);
    sweep (before L) (flat_map (fun '(w, q) => map (fun x => (w, (c, (x, q)))) (port w)) seen).

  Definition write_lanes (computed : window -> list signal) (lanes : reading_lanes) :=
    sweep (after L) (flat_map (fun '(w, (_, _, c)) => map (fun x => (w, (x, c))) (computed w)) lanes).

  Definition slide (last : bool) (w : window) : list window :=
    if last then [(midmost w, newest w, false); (midmost w, newest w, true)] else [w].

  Definition latch_lanes last (lanes : list (window * wires signal (shown L ** regs L))) : list (wires bool view) :=
    distinct view (flat_map (fun '(w, (_, next)) => list_prod (slide last w) (latchings _ next)) lanes).

  Definition some_mismatch (r : signal) (lanes : reading_lanes) : bool := existsb (fun '(_, (_, x, _)) => is x r) lanes.
  Definition mismatch_up_to (r : signal) (lanes : reading_lanes) :=
    filter (fun '(_, (_, x, _)) => is (or3 x r) r) lanes.
  Definition all_read (age : window -> bool) (lanes : reading_lanes) : bool :=
    forallb (fun '(w, (x, _, _)) => is x (of_bool (age w))) lanes.
End Lanes.

(* What is to be shown of a design. *)
Record contract (D : design) := Contract {
  cycles_per_step : nat;
  spaced : nat;                        (* k *)
  inputs_struck : bool;
  due : nat -> bool -> bool -> bool;   (* by the phase, whether source cycle 0 is over, and whether a fault may come *)
  (* Tests of an output lane's ports. One and the same test must pass in all lanes. *)
  accepts : list (window -> wires signal (shown (output_block D)) -> bool)
}.
Arguments cycles_per_step {D}.
Arguments spaced {D}.
Arguments inputs_struck {D}.
Arguments due {D}.
Arguments accepts {D}.

Section Summaries.
  Context (D : design) (K : contract D).

  Record summary := Summary {
    phase : nat;
    warm : bool;
    wait : nat;
    controls : list (wires bool (own D ** watch D));
    input_set : list (wires bool (view (input_block D)));
    cell_set : list (wires bool (view (cell_block D)));
    output_set : list (wires bool (view (output_block D)))
  }.

  (* Every lane sees the same control signals, so outcomes are told apart by them. *)
  Definition control_step set : choice (wires signal (control D) * list (wires signal (own D))) :=
    choose seen <- sweep (probe true (own D ** watch D)) (map (fun q => (tt, signals _ q)) set);
    choose outcomes <- sweep (controller D) seen;
    let outcomes := map snd outcomes in
    among (map (fun c => (c, map snd (filter (fun v => if wires_dec _ (fst v) c then true else false) outcomes)))
               (nodup (wires_dec _) (map fst outcomes))).

  (* What the source's logic gives a lane. It may work on this source cycle, or on the one before. *)
  Definition logic_gives (hit warm : bool) (ins : reading_lanes (input_block D)) (cells : reading_lanes (cell_block D))
      : window -> list signal :=
    if hit then fun _ => any_signal
    else if all_read _ midmost ins && all_read _ midmost cells then fun w => [of_bool (newest w)]
    else if warm && all_read _ oldest ins && all_read _ oldest cells then fun w => [of_bool (midmost w)]
    else fun _ => any_signal.

  (* One cycle: whether the outputs are acceptable, and the next summary. Once the OR of the mismatches is chosen,
     lanes with a greater mismatch are ruled out: this is how a comparison turns an unknown value into a known one. *)
  Definition advance (x : summary) (next_wait : nat) : choice (bool * summary) :=
    choose (c, owns) <- control_step (controls x);
    choose loose <- strikes;
    choose ins <- read_lanes _ c (fun w => if loose && inputs_struck K then any_signal
      else [of_bool (midmost w)]) (input_set x);
    choose cells <- read_lanes _ c (fun _ => [Zero]) (cell_set x);
    choose outs <- read_lanes _ c (fun _ => [Zero]) (output_set x);
    choose fail <- among (filter (fun r => is r Zero || some_mismatch _ r cells || some_mismatch _ r outs) any_signal);
    let cells := mismatch_up_to _ fail cells in
    let outs := mismatch_up_to _ fail outs in
    choose logic_hit <- strikes;
    choose tree_hit <- strikes;
    let computed := logic_gives logic_hit (warm x) ins cells in
    choose ins <- write_lanes _ (fun _ => [Zero]) ins;
    choose cells <- write_lanes _ computed cells;
    choose outs <- write_lanes _ computed outs;
    let last := S (phase x) =? cycles_per_step K in
    let watched := latchings (watch D) (same _ (if tree_hit then Glitch else fail)) in
    among [(existsb (fun test => forallb (fun '(w, (ports, _)) => test w ports) outs) (accepts K),
            Summary (if last then 0 else S (phase x)) (last || warm x) next_wait
              (distinct (own D ** watch D) (list_prod (flat_map (latchings _) owns) watched))
              (latch_lanes _ last ins) (latch_lanes _ last cells) (latch_lanes _ last outs))].

  Definition outcomes (x : summary) (risky : bool) : list (bool * summary) :=
    map (fun '(fine, next, _) => (implb (due K (phase x) (warm x) risky) fine, next))
        (advance x (if risky then spaced K - 1 else wait x - 1) (Nat.b2n risky)).

  Definition successors (x : summary) := outcomes x false ++ if wait x =? 0 then outcomes x true else [].

  Definition includes (x y : summary) : bool :=
    (phase x =? phase y) &&& eqb (warm x) (warm y) &&& (wait x <=? wait y) &&& within _ (controls y) (controls x) &&&
    within _ (cell_set y) (cell_set x) &&& within _ (output_set y) (output_set x) &&&
      within _ (input_set y) (input_set x).

  Definition first_summary : summary :=
    Summary 0 false 0 [control_start D]
      (map (fun w => (w, power_up _ false)) windows)
      (map (fun w => (w, power_up _ (midmost w))) (filter (fun w => eqb (oldest w) (midmost w)) windows))
      (map (fun w => (w, power_up _ false)) windows).

  Definition meets_contract (fuel : nat) : bool := explore includes successors fuel [] [first_summary].
End Summaries.
