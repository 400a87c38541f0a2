(* A term and its netlist behave alike, with and without faults. *)
From Coq Require Import Bool List NArith ZArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Checker.Semantics.
From Ftx Require Import Lddl.Wires Lddl.Comb Lddl.System Lddl.Machine Lddl.Flatten.
Import ListNotations.
Local Open Scope N_scope.

Lemma filter_constant {A} (f : A -> bool) keep l :
  (forall x, In x l -> f x = keep) -> filter f l = if keep then l else [].
Proof.
  induction l as [|x l IH]; intros Hall; cbn; [now destruct keep|].
  rewrite Hall, IH by (cbn in *; auto). now destruct keep.
Qed.

Section Flattening.
  Context {a b} (m : machine a b).
  Let s := cells m.
  Let c := flatten_machine m.
  Let base := 1 + width a + width s.

  Section Layout.
    Context (outs : wires N b) (next : wires N s) (gates : list node).
    Hypothesis Hshape : c = Circuit (assemble a s (start m) next gates) (to_list b outs).
    Hypothesis Hlaid : lays_out (body m) base (input_numbers a, cell_numbers a s) gates (outs, next).

    Lemma flat_size : size c = base + N.of_nat (length gates).
    Proof.
      rewrite Hshape. unfold size, assemble, base. cbn [nodes length]. rewrite !app_length, !map_length, !places_length.
      lia.
    Qed.

    Lemma zero_node : node_at c 0 = Node (Const false) false.
    Proof. now rewrite Hshape. Qed.

    Lemma input_node p : node_at c (1 + offset a p) = Node Input false.
    Proof.
      rewrite Hshape. unfold node_at. rewrite N.add_1_l, N2Nat.inj_succ. cbn [nodes assemble nth].
      pose proof (offset_bound a p). now rewrite app_nth1, nth_places by (rewrite map_length, places_length; lia).
    Qed.

    Lemma cell_node p : node_at c (1 + width a + offset s p) = Node (Cell (get s (start m) p) (get s next p)) true.
    Proof.
      rewrite Hshape. unfold node_at. rewrite <- N.add_assoc, N.add_1_l, N2Nat.inj_succ, N2Nat.inj_add.
      cbn [nodes assemble nth]. rewrite <- places_length, <- (map_length (fun _ => Node Input false)), app_nth2_plus.
      pose proof (offset_bound s p). now rewrite app_nth1, nth_places by (rewrite map_length, places_length; lia).
    Qed.

    Lemma gate_node i : node_at c (base + N.of_nat i) = nth i gates (Node (Const false) false).
    Proof.
      rewrite Hshape. unfold node_at, base.
      replace (N.to_nat _) with (S (length (places a) + (length (places s) + i))) by (rewrite !places_length; lia).
      cbn [nodes assemble nth]. rewrite !app_nth2; rewrite ?map_length; [f_equal|..]; lia.
    Qed.

    Lemma node_kinds n :
      n = 0 \/ (exists p, n = 1 + offset a p) \/ (exists p, n = 1 + width a + offset s p) \/
        exists i, n = base + N.of_nat i.
    Proof.
      assert (n = 0 \/ 0 < n <= width a \/ width a < n < base \/ base <= n) as [?|[?|[?|?]]] by lia; [auto|right..].
      - destruct (offset_onto a (n - 1)) as [p ?]; [lia|]. left. exists p. lia.
      - destruct (offset_onto s (n - 1 - width a)) as [p ?]; [lia|]. right. left. exists p. lia.
      - do 2 right. exists (N.to_nat (n - base)). lia.
    Qed.

    Lemma gates_ordered :
      (forall i, ordered (base + N.of_nat i) (nth i gates (Node (Const false) false))) /\
      below (size c) (b ** s) (outs, next).
    Proof.
      rewrite flat_size. destruct (laid_order _ _ _ _ _ Hlaid) as [Hgates Houts]; [lia|..].
      - apply Forall_app. split; apply Forall_forall; intros n; cbn [fst snd];
          unfold input_numbers, cell_numbers; rewrite to_list_number, in_range; fold s; lia.
      - split; [intros i|easy]. destruct (Nat.lt_ge_cases i (length gates));
          [now apply every_nth|now rewrite nth_overflow].
    Qed.

    Lemma layout_well_formed : well_formed_circuit c.
    Proof.
      destruct gates_ordered as [Hgates [Houts Hnext]%Forall_app]. rewrite Forall_forall in Houts, Hnext.
      split; [intros n; unfold gate_at|intros y Hy; apply Houts; now rewrite Hshape in Hy].
      destruct (node_kinds n) as [->|[[p ->]|[[p ->]|[i ->]]]]; rewrite ?zero_node, ?input_node, ?cell_node; try easy.
      - apply Hnext, in_to_list. now exists p.
      - rewrite gate_node. destruct (Hgates i) as [Horder _]. destruct (gate_of _); cbn in *; easy || lia.
    Qed.

    Lemma is_input_node n : gate_at c n = Input <-> 1 <= n < 1 + width a.
    Proof.
      unfold gate_at. destruct (node_kinds n) as [->|[[p ->]|[[p ->]|[i ->]]]];
        rewrite ?zero_node, ?input_node, ?cell_node, ?gate_node; try pose proof (offset_bound a p);
        split; try easy; try lia. now intros Hinput%gates_ordered.
    Qed.

    Lemma layout_inputs : input_nodes c = to_list a (input_numbers a).
    Proof.
      unfold input_nodes, input_numbers. rewrite to_list_number, <- (Nat2N.id (length _)). fold (size c).
      change (map N.of_nat _) with (range 0 (size c)). rewrite flat_size. unfold base.
      rewrite <- N.add_assoc, (range_app 0 (1 + _)), range_app, !filter_app.
      rewrite (filter_constant _ false), (filter_constant _ true), (filter_constant _ false); [apply app_nil_r|..];
        intros n Hn%in_range; pose proof (is_input_node n) as [Hif Honly];
        destruct (gate_at c n); try easy; (specialize (Hif eq_refl); lia) || (discriminate Honly; lia).
    Qed.

    (* Node [n] is gate [n - 1] of this term. *)
    Definition exposed inputs_too := <| probe inputs_too a, probe true s |> -o- body m.

    Lemma strikes_hit inputs_too n : can_strike inputs_too c n <-> hits (exposed inputs_too) (Z.of_N n - 1) = true.
    Proof.
      unfold can_strike, exposed. cbn [hits]. unfold past. cbn [gate_count].
      rewrite is_input_node, !orb_true_iff, !probe_hits, !probe_count, (laid_sites _ _ _ _ _ Hlaid), site_at_nth.
      rewrite andb_true_iff, Z.leb_le. destruct (node_kinds n) as [->|[[p ->]|[[p ->]|[i ->]]]];
        rewrite ?zero_node, ?input_node, ?cell_node, ?gate_node; try pose proof (offset_bound _ p); cbn [is_site].
      4: replace (Z.to_nat _) with i by lia.
      all: destruct inputs_too, (is_site _); lia.
    Qed.

    Definition fault_number (e : event) : Z := match fault e with Some n => Z.of_N n - 1 | None => -1 end.

    Lemma layout_values inputs_too q e : (forall n, fault e = Some n -> can_strike inputs_too c n) ->
      map_wires (values ModelSet c q e) (b ** s) (outs, next) =
      pass_with (exposed inputs_too) (fault_number e)
        (signals a (map_wires (inputs e) a (input_numbers a)), signals s (map_wires q s (cell_numbers a s))).
    Proof.
      intros Hlegal. set (value := values ModelSet c q e).
      assert (Hvalue : forall n strikable, n < size c -> (can_strike inputs_too c n -> strikable = true) ->
        value n = if (fault_number e + 1 - Z.of_N n =? 0)%Z && strikable && (0 <? n) then Glitch
                  else gate_value q e value n (gate_at c n)).
      { intros n strikable Hn Hstrikable. unfold value at 1. rewrite (values_equation _ _ _ _ _ layout_well_formed Hn).
        unfold after_fault, fault_number. destruct (fault e) as [hit|]; [|now destruct n, strikable].
        destruct (N.eqb_spec hit n) as [->|]; [|now rewrite (proj2 (Z.eqb_neq _ _)) by lia].
        rewrite Hstrikable, (proj2 (Z.eqb_eq _ _)) by (auto; lia). destruct n; [|easy].
        destruct (Hlegal 0 eq_refl) as [Hsite|[_ Hinput%is_input_node]]; [now rewrite zero_node in Hsite|lia]. }
      pose proof flat_size as Hsize. unfold can_strike in Hvalue. setoid_rewrite is_input_node in Hvalue.
      unfold gate_at in Hvalue. etransitivity; [apply (laid_values _ _ _ _ _ Hlaid q e value (fault_number e + 1))|].
      - now rewrite (Hvalue 0 true), zero_node, andb_false_r by lia.
      - apply (every_nth _ (Node (Const false) false)). intros i Hi. unfold solved. rewrite <- gate_node.
        rewrite <- (andb_true_r (_ && _)), <- (proj2 (N.ltb_lt 0 (base + N.of_nat i))) by lia.
        apply Hvalue; [lia|]. intros [?|?]; [easy|lia].
      - unfold exposed. cbn [pass_with map_wires fst snd]. unfold past. cbn [gate_count]. rewrite !probe_count.
        f_equal; [lia|]. unfold input_numbers, cell_numbers. fold s.
        f_equal; apply wires_ext; intros p; pose proof (offset_bound _ p);
          rewrite get_probe, get_signals, !get_map, get_number;
          [rewrite (Hvalue _ inputs_too), input_node|rewrite (Hvalue _ true), cell_node];
          try (rewrite ?input_node; cbn [is_site]; destruct inputs_too; lia).
        all: rewrite (proj2 (N.ltb_lt _ _)), andb_true_r by lia; cbn [gate_of gate_value].
        all: apply (f_equal (fun same => if same && _ then _ else _)), eq_true_iff_eq; rewrite !Z.eqb_eq; lia.
    Qed.

    Definition holds_state (q : state) (r : wires bool s) : Prop := r = map_wires q s (cell_numbers a s).

    Lemma initial_held : holds_state (initial_state c) (start m).
    Proof.
      apply wires_ext. intros p. unfold cell_numbers, initial_state, gate_at.
      now rewrite get_map, get_number, cell_node.
    Qed.

    Lemma next_held e value p :
      get s (map_wires (next_state c e value) s (cell_numbers a s)) p =
      latch (get s (map_wires value s next) p) (choices e (1 + width a + offset s p)).
    Proof. unfold cell_numbers, next_state, gate_at. now rewrite !get_map, get_number, cell_node. Qed.

    Lemma moves_exposed inputs_too risky q x y q' :
      moves (machine_system inputs_too m) risky q x y q' <-> exists n w,
        (n <= Nat.b2n risky)%nat /\ goes (exposed inputs_too) n (signals a x, signals s q) (y, w) /\ latches s w q'.
    Proof.
      unfold exposed. cbn [moves machine_system]. unfold counted, cycle. fold s. split; intros Hmove; take_apart.
      - do 2 eexists. split; [|split; [put_together|eassumption]]. lia.
      - do 3 eexists. split; [|split; [eassumption|eauto 9]]. lia.
    Qed.

    Lemma layout_refines inputs_too : refines (netlist_system inputs_too a b c) (machine_system inputs_too m).
    Proof.
      exists holds_state. split; [apply initial_held|]. intros risky q r x y q' -> (e & Hlegal & Hx & Hy & ->).
      rewrite layout_inputs, <- to_list_map in Hx. rewrite Hshape in Hy at 2. cbn [outputs] in Hy.
      rewrite <- to_list_map in Hy. apply to_list_injective in Hx as ->, Hy as ->. eexists. split; [|reflexivity].
      apply moves_exposed. exists (Nat.b2n (hits (exposed inputs_too) (fault_number e))).
      exists (map_wires (values ModelSet c q e) s next). repeat split.
      - unfold fault_number. destruct (fault e) as [n|]; [|rewrite hits_outside by lia; apply Nat.le_0_l].
        destruct (Hlegal n eq_refl) as [-> _]. destruct (hits _ _); cbn; lia.
      - eapply goes_equal; [apply numbered_goes|reflexivity|]. apply layout_values. now intros n [_ ?]%Hlegal.
      - intros p. rewrite next_held. destruct (get s (map_wires _ s next) p); auto.
    Qed.

    Lemma refines_layout inputs_too : refines (machine_system inputs_too m) (netlist_system inputs_too a b c).
    Proof.
      exists (fun r q => holds_state q r). split; [apply initial_held|].
      intros risky r q x y r' -> (n & w & Hfew & Hgoes & Hlatch)%moves_exposed.
      apply goes_numbered in Hgoes as (f & Hpass & Hf); [|destruct risky; cbn in Hfew; lia].
      set (e := Event (fun n => nth (N.to_nat (n - 1)) (to_list a x) false)
                      (if (f =? -1)%Z then None else Some (Z.to_N (f + 1)))
                      (fun n => nth (N.to_nat (n - (1 + width a))) (to_list s r') false)).
      assert (Hfault : fault_number e = f /\ forall n, fault e = Some n -> risky = true /\ can_strike inputs_too c n).
      { unfold fault_number. cbn [fault e]. destruct Hf as [->|[-> Hhit]]; [easy|]. pose proof (hits_range _ _ Hhit).
        rewrite (proj2 (Z.eqb_neq _ _)) by lia. split; [lia|]. intros hit [= <-]. split; [now destruct risky|].
        apply strikes_hit. rewrite <- Hhit. f_equal. lia. }
      assert (Hx : x = map_wires (inputs e) a (input_numbers a)).
      { apply wires_ext. intros p. unfold input_numbers. rewrite get_map, get_number. cbn [inputs e].
        now rewrite N.add_comm, N.add_sub, nth_to_list. }
      destruct Hfault as [Hnumber Hlegal]. rewrite Hx, <- Hnumber, <- layout_values in Hpass
        by now intros hit [_ ?]%Hlegal.
      apply pair_equal_spec in Hpass as [-> ->]. eexists. split.
      - exists e. rewrite layout_inputs, <- to_list_map, <- Hx, to_list_map. repeat (split; [easy|]).
        split; [|reflexivity]. f_equal. now rewrite Hshape.
      - apply wires_ext. intros p. rewrite next_held. cbn [choices e]. rewrite N.add_comm, N.add_sub, nth_to_list.
        change (latches s (map_wires (values ModelSet c q e) s next) r') in Hlatch.
        destruct (Hlatch p) as [-> | ->]; now destruct (get s r' p).
    Qed.
  End Layout.

  Record faithful : Prop := {
    flat_well_formed : well_formed_circuit c;
    flat_inputs : input_nodes c = to_list a (input_numbers a);
    flat_outputs : exists outs, outputs c = to_list b outs;
    flat_refines : forall inputs_too, refines (netlist_system inputs_too a b c) (machine_system inputs_too m);
    refines_flat : forall inputs_too, refines (machine_system inputs_too m) (netlist_system inputs_too a b c)
  }.

  Lemma flatten_faithful : faithful.
  Proof.
    destruct (emit_lays_out (body m) (base, []) (input_numbers a, cell_numbers a s))
      as ([outs next] & l & Hemit & Hlaid).
    assert (Hshape : c = Circuit (assemble a s (start m) next l) (to_list b outs)).
    { unfold c, flatten_machine. unfold base, s in Hemit. rewrite Hemit. unfold rev'. cbn [extended fst snd].
      now rewrite <- rev_alt, app_nil_r, rev_involutive. }
    split; eauto using layout_well_formed, layout_inputs, layout_refines, refines_layout. exists outs.
    now rewrite Hshape.
  Qed.
End Flattening.

Theorem flatten_keeps_behaviour a b (C : circ a b) inputs_too :
  well_formed_circuit (flatten C) /\
  refines (netlist_system inputs_too a b (flatten C)) (term_system inputs_too C) /\
  refines (term_system inputs_too C) (netlist_system inputs_too a b (flatten C)).
Proof.
  destruct (flatten_faithful (hoist C)) as [Hwf _ _ Hforth Hback]. split; [exact Hwf|].
  split; eapply refines_trans; [apply Hforth|apply hoisted_refines_term|apply term_refines_hoisted|apply Hback].
Qed.
