(* From terms to netlists. Node 0 is the constant 0; then come the inputs, the cells, and the gates from left to right.
   Plugs leave no node. *)
From Coq Require Import Bool List NArith ZArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Checker.Lists Checker.Maps Lddl.Wires Lddl.Comb Lddl.Machine.
Import ListNotations.
Local Open Scope N_scope.

(* The node of wire [i] of a leaf whose gates so far are the nodes from [first] to [now - 1]. *)
Definition wire_node (ins : list N) (first : N) : N -> N -> N :=
  let given := count ins in
  let node_of := by_position ins in
  fun now i => if i <? given then lookup_or 0 node_of i else if first + (i - given) <? now then first + (i - given)
    else 0.

Definition leaf_node (node_of : N -> N) (g : leaf_gate) : node :=
  Node match g with
       | LConst b => Const b
       | LAlias i => Buf (node_of i)
       | LNot _ i => Not (node_of i)
       | LAnd _ i j => And (node_of i) (node_of j)
       | LOr _ i j => Or (node_of i) (node_of j)
       end (leaf_site g).

(* The number of the next node, and the gates so far, last first. *)
Definition draft : Type := N * list node.
Definition add (d : draft) (x : node) : draft := (N.succ (fst d), x :: snd d).

Definition emit_atom {a b} (G : atom a b) (d : draft) : wires N a -> wires N b * draft :=
  match G with
  | NOT => fun v => (fst d, add d (Node (Not v) true))
  | AND => fun v => (fst d, add d (Node (And (fst v) (snd v)) true))
  | OR => fun v => (fst d, add d (Node (Or (fst v) (snd v)) true))
  | ID => fun v => (v, d)
  | FORK => fun v => ((v, v), d)
  | SWAP => fun v => ((snd v, fst v), d)
  | LSH => fun v => ((fst (fst v), (snd (fst v), snd v)), d)
  | RSH => fun v => (((fst v, fst (snd v)), snd (snd v)), d)
  | Logic a b gates results => fun v =>
      let node_of := wire_node (to_list a v) (fst d) in
      let d := fold_left (fun d g => add d (leaf_node (node_of (fst d)) g)) gates d in
      (map_wires (node_of (fst d)) b results, d)
  end.

Fixpoint emit {a b} (C : comb a b) (d : draft) : wires N a -> wires N b * draft :=
  match C with
  | Basic G => emit_atom G d
  | C -o- D => fun u => let (v, d) := emit C d u in emit D d v
  | <| C, D |> => fun v => let (w1, d) := emit C d (fst v) in let (w2, d) := emit D d (snd v) in ((w1, w2), d)
  end.

Definition input_numbers a : wires N a := number a 1.
Definition cell_numbers a s : wires N s := number s (1 + width a).

Definition assemble a s (start : wires bool s) (next : wires N s) (gates : list node) : list node :=
  Node (Const false) false :: map (fun _ => Node Input false) (places a) ++
  map (fun p => Node (Cell (get s start p) (get s next p)) true) (places s) ++ gates.

Definition flatten_machine {a b} (m : machine a b) : circuit :=
  let (outs, d) := emit (body m) (1 + width a + width (cells m), []) (input_numbers a, cell_numbers a (cells m)) in
  Circuit (assemble a (cells m) (start m) (snd outs) (rev' (snd d))) (to_list b (fst outs)).

Definition flatten {a b} (C : circ a b) : circuit := flatten_machine (hoist C).

(** * What [emit] lays out *)

(* [P] holds of each node of [l], numbered from [n] on. *)
Fixpoint every (P : N -> node -> Prop) (n : N) (l : list node) : Prop :=
  match l with [] => True | x :: l => P n x /\ every P (N.succ n) l end.

Lemma every_app P l l' : forall n, every P n (l ++ l') <-> every P n l /\ every P (n + N.of_nat (length l)) l'.
Proof.
  induction l as [|x l IH]; intros n; cbn [every app length]; [rewrite N.add_0_r; tauto|].
  rewrite IH, Nat2N.inj_succ, N.add_succ_comm. tauto.
Qed.

Lemma every_nth P default l : forall n,
  every P n l <-> forall i, (i < length l)%nat -> P (n + N.of_nat i) (nth i l default).
Proof.
  induction l as [|x l IH]; intros n; cbn [every length]; [easy|]. rewrite IH. split.
  - intros [Hx Hl] [|i] Hi; [now rewrite N.add_0_r|]. rewrite Nat2N.inj_succ, <- N.add_succ_comm. apply Hl. lia.
  - intros Hall. split; [rewrite <- (N.add_0_r n); apply (Hall O); lia|].
    intros i Hi. rewrite N.add_succ_comm, <- Nat2N.inj_succ. apply (Hall (S i)). lia.
Qed.

Fixpoint site_at (l : list node) (f : Z) : bool :=
  match l with [] => false | x :: l => (f =? 0)%Z && is_site x || site_at l (f - 1) end.

Lemma site_at_app l l' : forall f, site_at (l ++ l') f = site_at l f || site_at l' (f - Z.of_nat (length l)).
Proof.
  induction l as [|x l IH]; intros f; cbn [site_at app length]; [now rewrite Z.sub_0_r|].
  rewrite IH, orb_assoc. do 2 f_equal. lia.
Qed.

Lemma site_at_nth l : forall f, site_at l f = (0 <=? f)%Z && is_site (nth (Z.to_nat f) l (Node (Const false) false)).
Proof.
  induction l as [|x l IH]; intros f; cbn [site_at]; [now destruct (0 <=? f)%Z, (Z.to_nat f)|].
  rewrite IH. destruct (Z.eqb_spec f 0) as [->|]; [apply orb_false_r|].
  destruct (Z.leb_spec 0 f), (Z.leb_spec 0 (f - 1)); try easy; try lia.
  now replace (Z.to_nat f) with (S (Z.to_nat (f - 1))) by lia.
Qed.

Definition below (n : N) b (v : wires N b) : Prop := Forall (fun x => x < n) (to_list b v).

Lemma below_more n n' b v : below n b v -> n <= n' -> below n' b v.
Proof. intros Hbelow Hmore. revert Hbelow. apply Forall_impl. lia. Qed.

Definition ordered (n : N) (x : node) : Prop := well_formed_gate 0 n (gate_of x) /\ gate_of x <> Input.

(* [value] solves the equation of node [n] when node [hit] is struck. *)
Definition solved q e (value : N -> signal) (hit : Z) (n : N) (x : node) : Prop :=
  value n = if (hit - Z.of_N n =? 0)%Z && is_site x then Glitch else gate_value q e value n (gate_of x).

(* The nodes [l], numbered from [n] on, compute [C] from the nodes [ins] to the nodes [outs]. *)
Record lays_out {a b} (C : comb a b) (n : N) (ins : wires N a) (l : list node) (outs : wires N b) : Prop := {
  laid_count : gate_count C = N.of_nat (length l);
  laid_sites : forall f, hits C f = site_at l f;
  laid_order : 0 < n -> below n a ins -> every ordered n l /\ below (n + N.of_nat (length l)) b outs;
  laid_values : forall q e value hit, value 0 = Zero -> every (solved q e value hit) n l ->
    map_wires value b outs = pass_with C (hit - Z.of_N n) (map_wires value a ins)
}.

Definition extended (d : draft) (l : list node) : draft := (fst d + N.of_nat (length l), rev l ++ snd d).

Lemma extended_nil d : extended d [] = d.
Proof. destruct d. unfold extended. cbn. now rewrite N.add_0_r. Qed.

Lemma extended_app d l l' : extended (extended d l) l' = extended d (l ++ l').
Proof. unfold extended. cbn [fst snd]. rewrite rev_app_distr, app_assoc, app_length. f_equal. lia. Qed.

Lemma extended_one d x : add d x = extended d [x].
Proof. unfold extended, add. now rewrite <- N.add_1_r. Qed.

Section Leaf.
  Context (ins : list N) (first : N).
  Let node_of := wire_node ins first.

  Fixpoint leaf_nodes (now : N) (gates : list leaf_gate) : list node :=
    match gates with [] => [] | g :: rest => leaf_node (node_of now) g :: leaf_nodes (N.succ now) rest end.

  Lemma leaf_emitted gates : forall d,
    fold_left (fun d g => add d (leaf_node (node_of (fst d)) g)) gates d = extended d (leaf_nodes (fst d) gates).
  Proof.
    induction gates as [|g rest IH]; intros d; cbn [fold_left leaf_nodes]; [now rewrite extended_nil|].
    rewrite IH. cbn [add fst]. now rewrite extended_one, extended_app.
  Qed.

  Lemma leaf_length gates : forall now, length (leaf_nodes now gates) = length gates.
  Proof. induction gates; cbn; auto. Qed.

  Lemma leaf_sites gates : forall now f, leaf_hits gates f = site_at (leaf_nodes now gates) f.
  Proof. induction gates as [|g rest IH]; intros now f; cbn; now rewrite <- ?IH. Qed.

  Lemma wire_node_below now i : Forall (fun x => x < first) ins -> 0 < first <= now -> node_of now i < now.
  Proof.
    rewrite Forall_forall. intros Hins Hnow. unfold node_of, wire_node. rewrite lookup_or_by_position.
    destruct (i <? _).
    - destruct (nth_in_or_default (N.to_nat i) ins 0) as [Hin%Hins| ->]; lia.
    - destruct (N.ltb_spec (first + (i - count ins)) now); lia.
  Qed.

  Lemma leaf_ordered gates : Forall (fun x => x < first) ins ->
    forall now, 0 < first <= now -> every ordered now (leaf_nodes now gates).
  Proof.
    intros Hins. induction gates as [|g rest IH]; intros now Hnow; [easy|]. split; [|apply IH; lia].
    split; [destruct g; cbn; auto using wire_node_below|now destruct g].
  Qed.

  Lemma wire_node_value (value : N -> signal) made i : value 0 = Zero ->
    value (node_of (first + made) i) = wire_at (map value (ins ++ range first made)) i.
  Proof.
    intros Hzero. unfold node_of, wire_node, wire_at. rewrite <- Hzero, map_nth, lookup_or_by_position, count_eq.
    f_equal.
    destruct (N.ltb_spec i (N.of_nat (length ins))); [now rewrite app_nth1 by lia|]. rewrite app_nth2 by lia.
    unfold range. change 0 with (N.of_nat 0). rewrite map_nth.
    destruct (N.ltb_spec (first + (i - N.of_nat (length ins))) (first + made));
      [rewrite seq_nth|rewrite nth_overflow; rewrite ?seq_length]; lia.
  Qed.

  Lemma leaf_values q e value hit gates : value 0 = Zero -> forall made,
    every (solved q e value hit) (first + made) (leaf_nodes (first + made) gates) ->
    run_leaf_with gates (hit - Z.of_N (first + made)) (map value (ins ++ range first made)) =
    map value (ins ++ range first (made + N.of_nat (length gates))).
  Proof.
    intros Hzero. induction gates as [|g rest IH]; intros made; cbn [length leaf_nodes every run_leaf_with].
    - now rewrite N.add_0_r.
    - rewrite Nat2N.inj_succ, <- N.add_succ_comm, <- N.add_succ_r. intros [Hgate <-%IH]. f_equal; [lia|].
      rewrite <- N.add_1_r, range_app, app_assoc, (map_app _ (_ ++ _)), <- (to_list_number Wire).
      cbn [to_list number map].
      rewrite Hgate. destruct g; cbn [leaf_node gate_of is_site gate_value leaf_value]; now rewrite ?wire_node_value.
  Qed.
End Leaf.

Lemma emit_atom_lays_out {a b} (G : atom a b) d ins :
  exists outs l, emit_atom G d ins = (outs, extended d l) /\ lays_out G (fst d) ins l outs.
Proof.
  destruct G; cbn [emit_atom]; cbv zeta.
  1-3: rewrite extended_one; do 2 eexists; split; [reflexivity|]; split; cbn; unfold below, ordered, solved; cbn;
    [easy|intros f; now destruct (f =? 0)%Z|rewrite !Forall_cons_iff; intuition (easy || lia)
    |intros q e value hit _ [-> _]; now rewrite andb_true_r].
  1-5: eexists _, []; rewrite extended_nil; split; [reflexivity|]; split; try easy;
    unfold below; cbn; rewrite N.add_0_r, ?Forall_app; tauto.
  rewrite leaf_emitted. do 2 eexists. split; [reflexivity|]. cbn [extended fst]. split; rewrite ?leaf_length.
  - reflexivity.
  - apply leaf_sites.
  - intros Hfirst Hins. split; [apply leaf_ordered; [easy|lia]|].
    unfold below. rewrite to_list_map, Forall_map, Forall_forall. intros i _. apply wire_node_below; [easy|lia].
  - intros q e value hit Hzero Hsolved. pose proof (leaf_values (to_list a ins) (fst d) q e value hit gates Hzero 0)
      as Hrun.
    rewrite N.add_0_r, app_nil_r in Hrun. cbn [pass_with meaning_with].
    rewrite to_list_map, Hrun, map_map_wires by easy.
    apply map_wires_ext. intros i. now apply wire_node_value.
Qed.

Lemma emit_lays_out {a b} (C : comb a b) : forall d ins,
  exists outs l, emit C d ins = (outs, extended d l) /\ lays_out C (fst d) ins l outs.
Proof.
  induction C as [a b G|a b c C IHC D IHD|a b c d' C IHC D IHD]; intros d ins; cbn [emit];
    [apply emit_atom_lays_out|..].
  1: destruct (IHC d ins) as (v & l & -> & [Hcount Hsites Horder Hvalues]),
       (IHD (extended d l) v) as (w & l' & -> & [Hcount' Hsites' Horder' Hvalues']).
  2: destruct (IHC d (fst ins)) as (v & l & -> & [Hcount Hsites Horder Hvalues]),
       (IHD (extended d l) (snd ins)) as (w & l' & -> & [Hcount' Hsites' Horder' Hvalues']).
  all: rewrite extended_app; do 2 eexists; split; [reflexivity|]; cbn [extended fst] in *.
  all: split; cbn [gate_count hits pass_with map_wires fst snd]; unfold past;
    rewrite ?app_length, ?Nat2N.inj_add, ?N.add_assoc, ?every_app, ?Hcount;
    [lia|intros f; now rewrite site_at_app, Hsites, Hsites', nat_N_Z|intros Hfirst Hins
    |intros q e value hit Hzero [Hleft Hright]%every_app;
     now rewrite (Hvalues' q e value hit), (Hvalues q e value hit), N2Z.inj_add, Z.sub_add_distr].
  - destruct Horder as [? Hmiddle]; [easy..|]. destruct Horder'; [lia|easy..].
  - apply Forall_app in Hins as [Hleft Hright]. destruct Horder as [? Hv]; [easy..|].
    destruct Horder' as [? Hw]; [lia|apply (below_more _ _ _ _ Hright); lia|].
    split; [easy|]. apply Forall_app. split; [apply (below_more _ _ _ _ Hv); lia|exact Hw].
Qed.
