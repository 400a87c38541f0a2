(* A netlist that is another one, up to the order of nodes and to buffers, runs as that one does. *)
From Coq Require Import Bool List NArith FMapPositive Lia.
From Ftx Require Import Spec.Netlist Checker.Lists Checker.Maps Checker.Semantics.
Import ListNotations.
Local Open Scope N_scope.

(* [image] maps nodes of the given netlist to nodes of the built one. [origin] maps back, so that no two share one. *)
Record pairing := Pairing { images : number_map N; origins : number_map N; built_nodes : number_map node }.
Definition image (p : pairing) := lookup (images p).
Definition origin (p : pairing) := lookup_or 0 (origins p).

Definition operands (g : gate) : list N :=
  match g with Const _ | Input => [] | Cell _ a | Buf a | Not a => [a] | And a b | Or a b => [a; b] end.

(* Pairs the nodes that [roots] depend on, operand by operand. Nothing rests on this: the result is checked. *)
Definition pair_nodes (given built : number_map node) (node_count : N) (roots : list (N * N)) : pairing :=
  let gate_in c n := gate_of (lookup_or (Node Input false) c n) in
  let set t n x := PositiveMap.add (N.succ_pos n) x t in
  let visit '(p, todo) :=
    match todo with
    | [] => (p, todo)
    | (n, m) :: todo =>
        match image p n, gate_in given n with
        | Some _, _ => (p, todo)
        | None, Buf a => (Pairing (set (images p) n m) (origins p) built, (a, m) :: todo)
        | None, g =>
            (Pairing (set (images p) n m) (set (origins p) m n) built,
             combine (operands g) (operands (gate_in built m)) ++ todo)
        end
    end in
  let none := PositiveMap.empty N in
  let (p, _) := N.iter (count roots + 2 * node_count) visit (Pairing none none built, roots) in
  Pairing (images p) (origins p) built.

(* Either netlist may share a constant that the other repeats. *)
Definition alike (p : pairing) (x m : N) : bool :=
  if x =? m then true
  else match lookup (built_nodes p) x, lookup (built_nodes p) m with
       | Some (Node (Const u) _), Some (Node (Const v) _) => eqb u v
       | _, _ => false
       end.

Definition maps (p : pairing) (n m : N) : bool := match image p n with Some x => alike p x m | None => false end.

Definition same_node (p : pairing) (n : N) (x : node) (m : N) (y : node) : bool :=
  let alone := (origin p m =? n) && implb (is_site x) (is_site y) in
  match gate_of x, gate_of y with
  | Buf a, _ => negb (is_site x) && maps p a m
  | Const u, Const v => negb (is_site x) && eqb u v
  | Input, Input => alone
  | Cell u a, Cell v a' => alone && (eqb u v && maps p a a')
  | Not a, Not a' => alone && maps p a a'
  | And a b, And a' b' | Or a b, Or a' b' => alone && (maps p a a' && maps p b b')
  | _, _ => false
  end.

(* A node that differs from its image, if there is one. *)
Definition first_difference (p : pairing) (given : list node) : option N :=
  option_map fst (find (fun '(n, x) =>
    match image p n with
    | None => false
    | Some m => match lookup (built_nodes p) m with Some y => negb (same_node p n x m y) | None => true end
    end) (numbered given)).

Record embeds (p : pairing) (given built : circuit) : Prop := {
  given_well_formed : well_formed_circuit given;
  built_well_formed : well_formed_circuit built;
  built_indexed : built_nodes p = by_position (nodes built);
  same_nodes : forall n m, n < size given -> image p n = Some m ->
    m < size built /\ same_node p n (node_at given n) m (node_at built m) = true
}.

Lemma no_difference p given built : well_formed_circuit given -> well_formed_circuit built ->
  built_nodes p = by_position (nodes built) -> first_difference p (nodes given) = None -> embeds p given built.
Proof.
  unfold first_difference. intros ? ? Hindexed Hnone. split; [easy..|]. intros n m Hn Himage. unfold size in *.
  destruct (find _ _) eqn:Hfind; [easy|]. apply find_none with (x := (n, node_at given n)) in Hfind.
  2: apply in_numbered, nth_error_nth'; lia.
  rewrite Himage, Hindexed, lookup_by_position in Hfind. destruct (nth_error _ _) as [y|] eqn:Hy; [|easy].
  assert (N.to_nat m < length (nodes built))%nat by (apply nth_error_Some; congruence). split; [lia|].
  unfold node_at at 2. rewrite (nth_error_nth _ _ _ Hy). now apply negb_false_iff.
Qed.

Definition exposed_node (c : circuit) (n : N) : Prop := is_site (node_at c n) = true \/ gate_at c n = Input.

Lemma exposed_inside c n : exposed_node c n -> n < size c.
Proof.
  unfold exposed_node, gate_at. destruct (N.lt_ge_cases n (size c)); [easy|]. rewrite node_at_outside by easy.
  now intros [].
Qed.

Section Embedding.
  Context (p : pairing) (given built : circuit) (Hembeds : embeds p given built).

  Lemma exposed_image n m : exposed_node given n -> image p n = Some m ->
    origin p m = n /\ (is_site (node_at given n) = true -> is_site (node_at built m) = true) /\
    (gate_at given n = Input -> gate_at built m = Input) /\ forall b, gate_at built m <> Const b.
  Proof.
    intros Hexposed [_ Hsame]%(same_nodes _ _ _ Hembeds); [|now apply exposed_inside].
    revert Hexposed Hsame. unfold exposed_node, same_node, gate_at.
    destruct (node_at given n) as [[] []], (node_at built m) as [[] []]; cbn; intros [[=]|[=]]; try easy;
      rewrite ?andb_true_iff, N.eqb_eq; now intuition.
  Qed.

  Context (model : model) (s s' : scenario).
  Hypothesis Hinputs : forall t n m, gate_at given n = Input -> image p n = Some m -> inputs (s' t) m = inputs (s t) n.
  Hypothesis Hchoices : forall t m, choices (s' t) m = choices (s t) (origin p m).
  Hypothesis Hfaults : forall t, fault (s' t) = match fault (s t) with Some n => image p n | None => None end.
  Hypothesis Hexposed : forall t n, fault (s t) = Some n -> exposed_node given n.

  Lemma fault_carried t n m x : image p n = Some m ->
    origin p m = n \/ ~ exposed_node given n /\ (exists b, gate_at built m = Const b) ->
    after_fault model (s t) n x = after_fault model (s' t) m x.
  Proof.
    intros Himage Hkind. unfold after_fault. rewrite Hfaults. destruct (fault (s t)) as [hit|] eqn:Hhit; [|easy].
    destruct (N.eqb_spec hit n) as [->|Hother]; [now rewrite Himage, N.eqb_refl|].
    destruct (image p hit) as [hit'|] eqn:Hhit'; [|easy]. destruct (N.eqb_spec hit' m) as [->|]; [|easy].
    apply exposed_image in Hhit' as (? & _ & _ & Hconst); [|eauto].
    destruct Hkind as [|[_ [b Hb%Hconst]]]; congruence || easy.
  Qed.

  Lemma constant_value q t m b site : lookup (built_nodes p) m = Some (Node (Const b) site) ->
    values model built q (s' t) m = of_bool b.
  Proof.
    rewrite (built_indexed _ _ _ Hembeds), lookup_by_position. intros Hnode.
    assert (Hgate : gate_at built m = Const b) by (unfold gate_at, node_at; now rewrite (nth_error_nth _ _ _ Hnode)).
    assert (N.to_nat m < length (nodes built))%nat by (apply nth_error_Some; congruence).
    rewrite values_equation, Hgate; [|apply Hembeds|unfold size; lia]. unfold after_fault.
    destruct (fault (s' t)) as [hit|] eqn:Hhit; [|easy]. destruct (N.eqb_spec hit m) as [->|]; [|easy].
    rewrite Hfaults in Hhit. destruct (fault (s t)) eqn:Hfault; [|easy].
    apply exposed_image in Hhit as (_ & _ & _ & Hvaries); [now apply Hvaries in Hgate|eauto].
  Qed.

  Lemma alike_values q t x m : alike p x m = true -> values model built q (s' t) m = values model built q (s' t) x.
  Proof.
    unfold alike. destruct (N.eqb_spec x m) as [->|_]; [easy|]. destruct (lookup _ x) as [[[] ?]|] eqn:Hx; try easy.
    destruct (lookup _ m) as [[[] ?]|] eqn:Hm; try easy. intros ->%eqb_prop.
    now rewrite (constant_value _ _ _ _ _ Hx), (constant_value _ _ _ _ _ Hm).
  Qed.

  Theorem embedded_signals t n m : n < size given -> maps p n m = true ->
    signal_at model given s t n = signal_at model built s' t m.
  Proof.
    pose proof Hembeds as [Hgiven Hbuilt _ Hsame].
    set (states_agree t := forall n m, n < size given -> image p n = Some m -> is_cell (gate_at given n) = true ->
      state_at model given s t n = state_at model built s' t m).
    assert (Hcycle : forall t, states_agree t -> forall n m, n < size given -> maps p n m = true ->
      signal_at model given s t n = signal_at model built s' t m).
    { clear t n m. unfold signal_at. intros t Hstate n. induction n as [n IH] using (well_founded_ind N.lt_wf_0).
      intros m' Hn. unfold maps at 1. destruct (image p n) as [m|] eqn:Himage; [|easy].
      intros ->%(alike_values (state_at model built s' t) t).
      destruct (Hsame n m Hn Himage) as [Hm Hnode]. rewrite (values_equation _ given) by easy.
      generalize (proj1 Hgiven n), (Hstate n m Hn Himage), (fun H => Hinputs t n m H Himage), (Hexposed t n).
      pose proof (fun x => fault_carried t n m x Himage) as Hcarried.
      pose proof (values_equation model built (state_at model built s' t) (s' t) m Hbuilt Hm) as Hequation.
      unfold same_node, exposed_node, gate_at in *. destruct (node_at given n) as [g site]. cbn [gate_of is_site] in *.
      destruct g as [u| |u a|a|a|a b|a b]; cbn [gate_value well_formed_gate is_cell];
        intros Horder Hcell Hinput Hstruck.
      4: { apply andb_prop in Hnode as [->%negb_true_iff Ha]. rewrite <- (IH a Horder m) by (easy || lia).
           unfold after_fault. destruct (fault (s t)) as [hit|]; [|easy].
           destruct (N.eqb_spec hit n) as [->|]; [now destruct Hstruck|easy]. }
      all: rewrite Hequation; destruct (gate_of (node_at built m)); try discriminate Hnode; cbn [gate_value].
      all: rewrite ?andb_true_iff, ?N.eqb_eq, ?eqb_true_iff, ?negb_true_iff in Hnode.
      1: destruct Hnode as [-> ->]; apply Hcarried; right; split; [now intros []|eauto].
      all: rewrite Hcarried by tauto; rewrite ?Hinput, ?Hcell by easy; do 2 f_equal; apply IH; tauto || lia. }
    apply Hcycle. clear n m. induction t as [|t IH]; intros n m Hn Himage; destruct (Hsame n m Hn Himage) as [_ Hnode];
      generalize (proj1 Hgiven n); cbn [state_at]; unfold initial_state, next_state, same_node, gate_at in *;
      destruct (gate_of (node_at given n)); try easy; destruct (gate_of (node_at built m)); try easy;
      rewrite !andb_true_iff, N.eqb_eq, eqb_true_iff in Hnode; intros Hnext _; [tauto|].
    destruct Hnode as [[<- _] [_ Himage']]. rewrite Hchoices. f_equal. exact (Hcycle t IH _ _ Hnext Himage').
  Qed.
End Embedding.
