(* From its cycle 1 on, the problem with a power-up holds a run of the hardened circuit and a run of the source. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.Evidence2 Checker.WellFormed
  Checker.WellFormedProof Checker.WellFormed2 Checker.WellFormed2Proof Checker.Monitor Checker.MonitorLayout
  Checker.Waves Checker.SweepProof Checker.Clocks Checker.ClocksProof Checker.Bursts Checker.PowerUp
  Checker.PowerUpLayout Checker.PowerUpControl.
Import ListNotations.

(** * The source run that the [follow] lines choose. It depends on the hardened run without faults, [calm], alone. *)

Section Chosen.
Variables (c : masking2) (follows : list follow) (u : N -> bool) (calm : waveform).

Definition leader_bit (t : nat) (literal : N) : bool :=
  let n := N.div2 literal in
  xorb (N.odd literal)
    match gate_at (hardened (basis c)) n, t with
    | Cell start _, O => if listed n (unknown c) then u n else start
    | Cell _ next, S t => latch (calm t next) false
    | Const b, _ => b
    | _, _ => false
    end.

Definition majority (t : nat) (f : follow) : bool :=
  let bit := leader_bit t in
  if bit (leader_a f) then bit (leader_b f) || bit (leader_c f) else bit (leader_b f) && bit (leader_c f).

Definition follow_of (q : N) : option follow :=
  match lookup (follow_places (plan_of c follows)) q with Some j => nth_error follows (N.to_nat j) | None => None end.

Definition forced (t : nat) (q : N) : option bool :=
  if t <=? N.to_nat (settle_time c) then option_map (majority t) (follow_of q) else None.

Definition chosen (x : stream) (v : waveform) : Prop :=
  forall t n, (n < size (source (basis c)))%N ->
    v t n <> Glitch /\ v t n = match forced t n with Some b => of_bool b | None => source_logic c x v t n end.

Lemma forced_is_open t q b : (forall f, In f follows -> In (follower f) (open_cells c)) -> forced t q = Some b ->
  In q (open_cells c) /\ t <= N.to_nat (settle_time c).
Proof.
  intros Hopen. unfold forced, follow_of. destruct (Nat.leb_spec t (N.to_nat (settle_time c))); [|discriminate].
  pose proof (keyed_place follower follows q) as Hplace. cbn [plan_of follow_places].
  destruct (lookup _ q); [|discriminate]. destruct Hplace as (f & Hin%nth_error_In & <-). auto.
Qed.

End Chosen.

(* The problem's scenario [run] loads [u], and then gives the source [x] and the hardened circuit [s]. *)
Record plays (c : masking2) (L : plan) (run : storm) (x : stream) (u : N -> bool) (s : storm) : Prop := {
  plays_pins : forall t j, (j < count (source_inputs (basis c)))%N ->
    inputs (run (S t)) (at_holders L + holder_size (scheme_of (basis c)) * j) = pin c x t j;
  plays_fresh : forall j q, nth_error (unknown c) (N.to_nat j) = Some q -> inputs (run 0) (at_fresh L + 3 * j) = u q;
  plays_fronts : forall t i n, nth_error (fronted c) (N.to_nat i) = Some n ->
    inputs (run (S t)) (at_fronts L + 1 * i) = inputs (s t) n;
  plays_inputs : forall t n, inputs (run (S t)) (at_hardened L + n) = inputs (s t) n;
  plays_faults : forall t, hits (run (S t)) = map (N.add (at_hardened L)) (hits (s t));
  plays_choices : forall t n, (n < size (hardened (basis c)))%N ->
    choices (run (S t)) (at_hardened L + n) = choices (s t) n
}.

Section Circuits.
Context {c : masking2} {follows : list follow} {run s : storm} {x : stream} {u : N -> bool} {w : waveform}.
Notation m := (basis c).
Notation scheme := (scheme_of m).
Notation L := (plan_of c follows).
Notation P := (loaded_circuit c follows L).
Notation model := (fault_model (masking_faults m)).
Notation wave := (signal_in model P run).
Notation obeys := (obeys wave (fun t => run t)).
Context (Hadded : added c follows obeys) (Hc : well_formed_masking2 c) (Hx : legal_inputs c x).
Context (HP : well_formed_circuit P) (Hplays : plays c L run x u s) (Hy : driven c x (fun t => inputs (s t))).
Context (Hclocked : clocked c (fun t => inputs (s t))).
Context (Hw : hardened_run c (fun t => inputs (s t)) u (fun t => hits (s t)) (fun t => choices (s t)) w).
Let Hm := basis_well_formed _ Hc.
Let Hpins := plays_pins _ _ _ _ _ _ Hplays.

Lemma cell_listed circuit n start next : gate_at circuit n = Cell start next -> In n (nodes_where is_cell circuit).
Proof.
  intros Hgate. apply in_nodes_where. rewrite Hgate. split; [apply gate_inside; now rewrite Hgate|reflexivity].
Qed.

(** * The hardened circuit *)

Lemma loaded_is n start next t : gate_at (hardened m) n = Cell start next ->
  wave t (loaded L n) =
  match t with O => of_bool (if listed n (unknown c) then u n else start) | S _ => wave t (at_hardened L + next) end.
Proof.
  intros Hgate. pose proof (loaded_added _ _ _ Hadded _ _ (position_of _ _ (cell_listed _ _ _ _ Hgate))) as Hblock.
  apply laid_first, (load_gate_is Hadded _ _ _ t) in Hblock.
  change (wave t _) with (wave t (hardened_load L n)) in Hblock at 1.
  change (hardened_table L) with (node_table (hardened m)) in Hblock. unfold next_of in Hblock.
  rewrite node_in_eq in Hblock. fold (gate_at (hardened m) n) in Hblock. rewrite Hgate in Hblock.
  cbn [start_of] in Hblock.
  rewrite <- member_listed. unfold loaded, member, set_of in *. pose proof (lookup_positions (unknown c) n) as Hplace.
  change (unknown_places L) with (positions (unknown c)) in *. destruct (lookup _ n) as [j|].
  2: now rewrite Hblock, andb_true_r.
  pose proof (fresh_added _ _ _ Hadded _ _ Hplace) as Hfresh.
  rewrite (Hfresh 2%N _ eq_refl), (Hfresh 1%N _ eq_refl), (laid_first _ _ _ _ Hfresh), Hblock, (loading_is Hadded).
  destruct t; [|now destruct (wave _ (at_hardened L + next))].
  rewrite (plays_fresh _ _ _ _ _ _ Hplays _ _ Hplace), andb_false_r. now destruct (u n).
Qed.

Lemma ticked_is t n : In n (ticks (extras_of c)) ->
  or3 (wave (S t) (powering c L)) (of_bool (inputs (s t) n)) = of_bool (inputs (s t) n).
Proof.
  intros Htick. rewrite (powering_is Hadded). destruct (Nat.leb_spec (S t) (N.to_nat (power_time c))).
  - now rewrite (Hclocked n t).
  - now destruct (inputs _ n).
Qed.

Lemma input_gate_is q t n j : N.to_nat j < length (input_nodes (source m)) ->
  gate_value q (run (S t)) (wave (S t)) n (input_gate c L j) = of_bool (x t j).
Proof.
  intros Hvalue%(value_is Hadded Hc Hx Hpins j t). unfold input_gate.
  change (source_tick_set L) with (set_of (source_ticks c)). destruct (memberP (source_ticks c) j) as [Hin|]; [|easy].
  apply in_source_ticks in Hin as (tick & Htick & Hfeed%source_feed_listed). cbn [gate_value].
  rewrite Hvalue, <- (Hy _ _ t Hfeed). now apply ticked_is.
Qed.

Lemma fed_is q t n :
  gate_value q (run (S t)) (wave (S t)) (at_hardened L + n) (hardened_copy c L (feed_of m n) n Input) =
  of_bool (inputs (s t) n).
Proof.
  pose proof (feed_listed m n) as Hlisted. destruct (feed_of m n) as [j| |b]; cbn [hardened_copy fed_gate].
  1, 3: destruct Hlisted as [|Hlisted]; [discriminate|]; rewrite (Hy _ _ t Hlisted).
  - apply input_gate_is. apply in_combine_r, (feeds_in_range _ Hm) in Hlisted. lia.
  - apply (constant_is Hadded).
  - pose proof (lookup_positions (fronted c) n) as Hplace. change (front_places L) with (positions (fronted c)).
    destruct (lookup _ n) as [i|]; cbn [gate_value]; [|now rewrite (plays_inputs _ _ _ _ _ _ Hplays)].
    pose proof (laid_first _ _ _ _ (fronts_added _ _ _ Hadded _ _ Hplace) (S t)) as Hfront. cbv beta in Hfront.
    rewrite (plays_fronts _ _ _ _ _ _ Hplays _ _ _ Hplace) in Hfront.
    change (tick_nodes L) with (set_of (ticks (extras_of c))).
    destruct (memberP (ticks (extras_of c)) n); cbn [gate_value]; rewrite Hfront; auto using ticked_is.
Qed.

Theorem hardened_is : forall t n, (n < size (hardened m))%N -> wave (S t) (at_hardened L + n) = w t n.
Proof.
  pose proof (hardened_well_formed _ Hm) as Hwf. apply run_ind. intros t n Hinside Hnow Hbefore.
  destruct (hardened_placed c follows n Hinside) as [Hplaced Hnode]. apply (f_equal gate_of) in Hnode.
  fold (gate_at P (at_hardened L + n)) in Hnode. cbn [gate_of] in Hnode.
  unfold signal_in at 1. rewrite signals_equation, Hnode, (Hw t n Hinside) by assumption.
  fold (signal_in model P run (S t)). set (a := hardened_logic _ _ _ _ _ _ _).
  replace (gate_value _ _ _ _ _) with a; subst a.
  { unfold after_hits. rewrite (plays_faults _ _ _ _ _ _ Hplays).
    replace (listed _ (map _ _)) with (listed n (hits (s t)));
      [reflexivity|].
    induction (hits (s t)) as [|hit rest IH]; [reflexivity|]. cbn [map listed existsb]. f_equal; [|exact IH].
    destruct (N.eqb_spec n hit), (N.eqb_spec (at_hardened L + n) (at_hardened L + hit)); reflexivity || lia. }
  unfold hardened_logic. pose proof (proj1 Hwf n) as Hoperands.
  destruct (gate_at (hardened m) n) eqn:Hgate; [|symmetry; apply fed_is|..];
    cbn [hardened_copy shift gate_value gate_signal well_formed_gate] in *; rewrite ?Hnow by tauto; try reflexivity.
  cbn [state_in]. unfold next_state at 1. rewrite Hnode. fold (signal_in model P run t).
  rewrite (loaded_is _ _ _ t Hgate). destruct t as [|t]; [now rewrite latch_bool|].
  now rewrite (Hbefore t _ eq_refl Hoperands), (plays_choices _ _ _ _ _ _ Hplays).
Qed.

(** * Its copy without sites *)

Lemma mux_selects base select a b t (bit : bool) : laid obeys base (mux_gates base select a b) ->
  wave t select = of_bool bit -> wave t (base + 3) = wave t (if bit then b else a).
Proof.
  intros Hblock Hselect. rewrite (mux_wave _ _ _ _ _ _ _ Hblock), Hselect. now destruct bit, (wave t a), (wave t b).
Qed.

Theorem calm_is_run base muxes : assumption (extras_of c) <> None ->
  (forall n, (n < size (hardened m))%N ->
     obeys (base + n) (calm_copy c L base muxes (feed_of m n) n (gate_at (hardened m) n))) ->
  laid_in_blocks obeys 4 muxes (calm_load_block L base) (hardened_cells c) ->
  hardened_run c (fun t => inputs (s t)) u (fun _ => []) (fun t n => choices (run (S t)) (base + n))
    (fun t n => wave (S t) (base + n)).
Proof.
  intros Hassumes Hcopy Hmuxes t n Hinside. specialize (Hcopy n Hinside). unfold hardened_logic. cbn [listed existsb].
  destruct (gate_at (hardened m) n) as [| |start next| | | |] eqn:Hgate; try exact (Hcopy (S t)); cbn [gate_signal].
  - rewrite <- (fed_is (fun _ => false)). cbn [calm_copy hardened_copy] in *.
    destruct (feed_of m n) eqn:Hfeed; [unfold input_gate in *; destruct (member _ _); apply Hcopy| |apply Hcopy].
    pose proof (lookup_positions (fronted c) n) as Hplace. change (front_places L) with (positions (fronted c)) in *.
    destruct (lookup (positions (fronted c)) n); [destruct (member _ n); apply Hcopy|]. destruct Hplace. unfold fronted.
    destruct (assumption _); [|easy]. rewrite tail_filter_eq, filter_In, nodes_where_inputs, in_input_nodes.
    fold (feed_of m n). now rewrite Hfeed.
  - pose proof (Hmuxes _ _ (position_of _ _ (cell_listed _ _ _ _ Hgate))) as Hmux.
    rewrite (Hcopy (S t)). change (hardened_places L) with (positions (nodes_where is_cell (hardened m))).
    rewrite (mux_selects _ _ _ _ t _ Hmux (loading_is Hadded t)). destruct t as [|t]; cbn [Nat.leb].
    + now rewrite (loaded_is _ _ _ 0 Hgate), latch_bool.
    + change (hardened_table L) with (node_table (hardened m)). unfold next_of. rewrite node_in_eq.
      fold (gate_at (hardened m) n). now rewrite Hgate.
Qed.

(** * The source *)

Context {calm v : waveform} (Hv : chosen c follows u calm x v).
Context (Hopen : forall f, In f follows -> In (follower f) (open_cells c)).
Context (Hcalm : forall t n, (n < size (hardened m))%N -> t < N.to_nat (power_time c) ->
           w t n = calm t n /\ calm t n <> Glitch).

Lemma leader_is n literal t : t <= N.to_nat (power_time c) -> obeys n (leader_gate L literal) ->
  wave t n = of_bool (leader_bit c u calm t literal).
Proof.
  intros Hearly. unfold leader_gate, leader_bit. change (hardened_table L) with (node_table (hardened m)).
  rewrite gate_in_eq. set (about_to := match gate_at _ _ with Cell _ _ => loaded _ _ | _ => _ end).
  set (bit := match gate_at _ _ with Const b => b | _ => _ end).
  enough (Hbit : wave t about_to = of_bool bit)
    by (destruct (N.odd literal); intros Hgate; rewrite Hgate, Hbit; now destruct bit).
  subst about_to bit. destruct (gate_at (hardened m) (N.div2 literal)) as [b| |start next| | | |] eqn:Hgate;
    try exact (constant_is Hadded t false); [exact (constant_is Hadded t b)|].
  rewrite (loaded_is _ _ _ t Hgate). destruct t as [|t]; [reflexivity|].
  apply (next_inside _ _ _ _ (hardened_well_formed _ Hm)) in Hgate. rewrite hardened_is by assumption.
  destruct (Hcalm t next Hgate Hearly) as [-> Hdefinite]. now destruct (calm t next).
Qed.

Lemma latched_is q t : wave t (source_latched L q) =
  match forced c follows u calm t q with Some b => of_bool b | None => wave t (source_load L q) end.
Proof.
  unfold source_latched, forced, follow_of. pose proof (keyed_place follower follows q) as Hplace.
  change (follow_places L) with (positions (tail_map follower follows)).
  destruct (lookup _ q) as [j|]; [|now destruct (_ <=? _)]. destruct Hplace as (f & Hnth & <-). rewrite Hnth.
  pose proof (follows_added _ _ _ Hadded _ _ Hnth) as Hblock. set (base := (at_follows L + 12 * j)%N) in *.
  apply laid_app in Hblock as [Hleaders [Hmaj Hmux]%laid_app]. change (count [_; _; _]) with 3%N in *.
  rewrite <- N.add_assoc in Hmux. pose proof (settled_in_time _ Hc) as Hsettled.
  replace (base + 11)%N with (base + 8 + 3)%N by lia.
  rewrite (mux_selects (base + 8) _ _ _ t _ Hmux (chain_is Hadded t _ Hsettled)).
  destruct (Nat.leb_spec t (N.to_nat (settle_time c))); [|reflexivity].
  replace (base + 7)%N with (base + 3 + 4)%N by lia.
  rewrite (Hmaj 4%N _ eq_refl), (Hmaj 3%N _ eq_refl), (Hmaj 2%N _ eq_refl), (Hmaj 1%N _ eq_refl),
    (laid_first _ _ _ _ Hmaj).
  assert (Hearly : t <= N.to_nat (power_time c)) by lia.
  rewrite (leader_is _ _ _ Hearly (Hleaders 0%N _ eq_refl)), (leader_is _ _ _ Hearly (Hleaders 1%N _ eq_refl)),
    (leader_is _ _ _ Hearly (Hleaders 2%N _ eq_refl)).
  unfold majority, option_map. now do 3 destruct (leader_bit _ _ _ _ _).
Qed.

Lemma source_load_is n start next t : gate_at (source m) n = Cell start next ->
  wave t (source_load L n) =
  match t with
  | O => of_bool start
  | S before => wave t (at_source L + if period_ends c before || resetting c x before then next else n)
  end.
Proof.
  intros Hgate. pose proof (position_of _ _ (cell_listed _ _ _ _ Hgate)) as Hplace.
  assert (Hnode : gate_of (node_in (source_table L) n) = Cell start next) by (rewrite <- Hgate; apply gate_in_eq).
  pose proof (loads_added _ _ _ Hadded _ _ Hplace) as Hblock. apply laid_first, (load_gate_is Hadded _ _ _ t) in Hblock.
  etransitivity; [exact Hblock|]. unfold next_of. rewrite Hnode. destruct t as [|t]; [reflexivity|].
  pose proof (muxes_added _ _ _ Hadded) as Hmuxes. unfold slowed_cells in Hmuxes. destruct (timed scheme) eqn:Htimed.
  - rewrite (mux_selects _ _ _ _ _ _ (Hmuxes _ _ Hplace) (stepping_is Hadded Hc Hx Hpins t Htimed)).
    unfold next_of. rewrite Hnode. now destruct (_ || _).
  - replace (period_ends c t) with true; [reflexivity|]. unfold period_ends. revert Htimed. generalize scheme.
    now intros [].
Qed.

Theorem source_is : forall t n, (n < size (source m))%N -> wave (S t) (at_source L + n) = v t n.
Proof.
  pose proof (source_well_formed _ Hm) as Hwf. apply run_ind. intros t n Hinside Hnow Hbefore.
  destruct (Hv t n Hinside) as [Hdefinite Hlogic]. pose proof (source_added _ _ _ Hadded n Hinside) as Hobeys.
  pose proof (proj1 Hwf n) as Hoperands. unfold source_logic in Hlogic.
  destruct (is_cell (gate_at (source m) n)) eqn:Hcell.
  - destruct (gate_at (source m) n) as [| |start next| | | |] eqn:Hgate; try discriminate. rewrite Hobeys.
    replace (wave t (source_latched L n)) with (v t n); [now destruct (v t n)|].
    rewrite Hlogic, latched_is, (source_load_is _ _ _ t Hgate). destruct (forced _ _ _ _ t n); [reflexivity|].
    destruct t as [|t]; [reflexivity|]. symmetry. apply (Hbefore t _ eq_refl). now destruct (_ || _).
  - destruct (forced _ _ _ _ t n) eqn:Hforced.
    { apply forced_is_open in Hforced as [Hin%(open_are_cells _ Hc) _]; [congruence|exact Hopen]. }
    rewrite Hlogic. destruct (gate_at (source m) n) eqn:Hgate; try discriminate; cbn [well_formed_gate] in Hoperands;
      try (rewrite Hobeys, ?Hnow by tauto; reflexivity).
    apply in_input_nodes in Hgate. cbn [source_copy gate_signal] in *.
    change (input_places L) with (positions (nodes_where is_input (source m))) in Hobeys.
    rewrite nodes_where_inputs, positions_position in Hobeys by auto using input_nodes_distinct.
    rewrite <- (input_gate_is (fun _ => false) t n) by (apply nth_error_Some; now rewrite nth_position).
    unfold input_gate in *. destruct (member _ _); apply Hobeys.
Qed.

End Circuits.
