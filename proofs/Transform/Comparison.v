(* The check of [evidence transform]: harden the source again, and compare the result with the claim's circuit. *)
From Coq Require Import Bool List NArith FMapPositive.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Lddl Spec.TermMasking Checker.Lists Checker.Maps Checker.Result.
From Ftx Require Import Checker.WellFormed Lddl.Wires Lddl.Comb Lddl.Machine Transform.Blocks Transform.Tmr.
From Ftx Require Import Transform.Ttr Transform.Dtr Transform.Claims Transform.Embedding.
Import ListNotations.
Local Open Scope N_scope.

(** * A netlist as one wide cell around one leaf. Nothing rests on this: the result is compared with the netlist. *)

Definition bundle (l : list N) : { b : bus & wires N b } :=
  match l with [] => existT _ Empty tt | _ => let t := balanced 0 l in existT _ (tree_bus t) (tips t) end.

(* The leaf's wire for each node, and its gates. All gates are sites, which covers any choice of them. *)
Definition as_leaf (c : circuit) (given : list N) : number_map N * list leaf_gate :=
  let translate '(wire_of, fresh, gates) '(n, x) :=
    let at_ := lookup_or 0 wire_of in
    let made g := (PositiveMap.add (N.succ_pos n) fresh wire_of, N.succ fresh, g :: gates) in
    match gate_of x with
    | Input | Cell _ _ => (wire_of, fresh, gates)
    | Buf a => (PositiveMap.add (N.succ_pos n) (at_ a) wire_of, fresh, gates)
    | Const b => made (LConst b)
    | Not a => made (LNot true (at_ a))
    | And a b => made (LAnd true (at_ a) (at_ b))
    | Or a b => made (LOr true (at_ a) (at_ b))
    end in
  let '(wire_of, _, gates) := fold_left translate (numbered (nodes c)) (positions given, count given, []) in
  (wire_of, rev' gates).

Record any_machine := AnyMachine { ins : bus; outs : bus; machine_of : machine ins outs }.

Definition unflatten (c : circuit) : any_machine :=
  let input_list := nodes_where is_input c in
  let cell_list := nodes_where is_cell c in
  let (wire_of, gates) := as_leaf c (tail_app input_list cell_list) in
  let node := lookup_or (Node Input false) (by_position (nodes c)) in
  let cell n := match gate_of (node n) with Cell start next => (start, next) | _ => (false, 0) end in
  let (a, _) := bundle input_list in
  let (b, results) := bundle (outputs c) in
  let (s, cells) := bundle cell_list in
  AnyMachine a b (Machine s (map_wires (fun n => fst (cell n)) s cells)
    (Logic (a ** s) (b ** s) gates
       (map_wires (lookup_or 0 wire_of) (b ** s) (results, map_wires (fun n => snd (cell n)) s cells)))).

(** * The claim that a theorem gives *)

Definition proved_claim (s : scheme) {a b} (m : machine a b) : result masking :=
  match s with
  | Plain => Fail NoScheme
  | Tmr => Ok (machine_claim Tmr true 2 m (tmr_machine m))
  | Ttr => Ok (machine_claim Ttr true 4 m (ttr_machine m))
  | Dtr => Ok (machine_claim Dtr false 9 m (dtr_machine state_6 m))
  end.

(** * Comparing two claims *)

Definition nth_of (l : list N) : N -> N := lookup_or 0 (by_position l).

(* Each hardened input, with the source input that drives it. *)
Definition drivers (c : masking) : list (N * option N) :=
  let source_input := nth_of (nodes_where is_input (source c)) in
  tail_map (fun '(n, f) => (n, match f with FromSource j => Some (source_input j) | _ => None end))
    (tail_combine (nodes_where is_input (hardened c)) (feeds c)).

(* For each source output, the hardened nodes that carry it. *)
Definition carriers (c : masking) : list (list N) :=
  let output := nth_of (outputs (hardened c)) in tail_map (fun p => map output (port_list p)) (delivers c).

Fixpoint all_pairs {A} (test : A -> A -> bool) (l l' : list A) : bool :=
  match l, l' with
  | [], [] => true
  | x :: l, y :: l' => if test x y then all_pairs test l l' else false
  | _, _ => false
  end.

Definition all_ports (c : circuit) : list N := tail_app (nodes_where is_input c) (outputs c).

Definition embed (differs : N -> reason) (given built : circuit) (roots : list (N * N)) : result pairing :=
  let p := pair_nodes (by_position (nodes given)) (by_position (nodes built)) (count (nodes given)) roots in
  match first_difference p (nodes given) with Some n => Fail (differs n) | None => Ok p end.

(* How many cells, NOT, AND and OR gates there are. The proof needs only the nodes that an output depends on. *)
Definition census (c : circuit) : list N :=
  map (fun kind => count (tail_filter (fun x => kind (gate_of x)) (nodes c)))
    [is_cell; fun g => match g with Not _ => true | _ => false end; fun g => match g with And _ _ => true | _ =>
      false end;
     fun g => match g with Or _ _ => true | _ => false end].

Definition compare_claims (c proved : masking) : result unit :=
  require spacing (masking_faults proved) <=? spacing (masking_faults c) else BeyondTheorem;
  require implb (strike_inputs c) (strike_inputs proved) else BeyondTheorem;
  let* p := embed SourceDiffers (source c) (source proved)
    (tail_combine (all_ports (source c)) (all_ports (source proved))) in
  require all_pairs (maps p) (outputs (source c)) (outputs (source proved)) else WrongPorts;
  let* q := embed GateDiffers (hardened c) (hardened proved)
    (tail_flat_map (fun '(l, l') => combine l l') (tail_combine (carriers c) (carriers proved))) in
  require all_pairs (all_pairs (maps q)) (carriers c) (carriers proved) else WrongPorts;
  let driver := lookup_or 0 (map_of (tail_map (fun '(m, x) => (m, match x with Some x => origin p x | None => 0 end))
    (drivers proved))) in
  require forallb (fun '(m, x) => match x with Some x => driver m =? origin p x | None => false end) (drivers proved)
    else WrongFeeds;
  require forallb (fun '(n, x) =>
      match image q n, x with Some m, Some x => driver m =? x | Some _, None => false | None, _ => true end) (drivers c)
    else WrongFeeds;
  require all_pairs N.eqb (census (hardened c)) (census (hardened proved)) else CountsDiffer;
  Ok tt.

Definition check_transform (c : masking) : result unit :=
  let* proved := proved_claim (scheme_of c) (machine_of (unflatten (source c))) in
  compare_claims c proved.
