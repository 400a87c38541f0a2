(* A compiled program describes its netlist. *)
From Coq Require Import Bool List NArith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Table Checker.Result Checker.WellFormedProof
  Checker.Program.
Import ListNotations.
Local Open Scope N_scope.

Definition describes (op : operation) (g : gate) : Prop :=
  match op with
  | Leaf => is_leaf g = true
  | OpBuf a => g = Buf (num a)
  | OpNot a => g = Not (num a)
  | OpAnd a b => g = And (num a) (num b)
  | OpOr a b => g = Or (num a) (num b)
  end.

(* The operations of the nodes from [n] to the last. *)
Fixpoint listing (c : circuit) (n : int) (ops : list operation) : Prop :=
  match ops with
  | [] => num n = size c
  | op :: rest =>
      num n < size c /\ num (n + 1) = num n + 1 /\ describes op (gate_at c (num n)) /\ listing c (n + 1)%uint63 rest
  end.

Definition struck_by (m : model) (c : circuit) (n : N) : Prop :=
  is_site (node_at c n) = true /\ model_strikes m (gate_at c n) = true.

Record compiled (m : model) (c : circuit) (p : program) : Prop := {
  circuit_well_formed : well_formed_circuit c;
  node_count_eq : num (node_count p) = size c;
  operations_listed : listing c 0 (operations p);
  suffixes_listed : forall n, get (suffixes p) n <> [] -> listing c n (get (suffixes p) n);
  in_constants : forall n b, In (n, b) (constants p) <-> num n < size c /\ gate_at c (num n) = Const b;
  in_input_list : forall n, In n (input_list p) <-> gate_at c (num n) = Input;
  in_cells : forall x, In x (cells p) <-> gate_at c (num (cell_node x)) = Cell (cell_start x) (num (cell_next x));
  in_sites : forall n, In n (sites p) <-> struck_by m c (num n);
  in_leaf_table : forall n, get (leaf_table p) n = true -> num n < size c /\ is_leaf (gate_at c (num n)) = true;
  in_site_table : forall n, get (site_table p) n = true <-> In n (sites p);
  bad_node_eq : num (bad_node p) = bad c;
  bad_node_inside : num (bad_node p) < size c
}.
Arguments circuit_well_formed {m c p}.
Arguments node_count_eq {m c p}.
Arguments operations_listed {m c p}.
Arguments suffixes_listed {m c p}.
Arguments in_constants {m c p}.
Arguments in_input_list {m c p}.
Arguments in_cells {m c p}.
Arguments in_sites {m c p}.
Arguments in_leaf_table {m c p}.
Arguments in_site_table {m c p}.
Arguments bad_node_eq {m c p}.
Arguments bad_node_inside {m c p}.

Section Compile.
Variable c : circuit.
Hypotheses (Hwf : well_formed_circuit c) (Hsmall : size c < 2147483648).

Lemma num_node n : n <= size c -> num (int_of n) = n.
Proof. intros Hinside. apply num_int_of. lia. Qed.

Lemma in_collect {A} (pick : N -> node -> list A) y :
  In y (collect pick (nodes c)) <-> exists n, num n < size c /\ In y (pick (num n) (node_at c (num n))).
Proof.
  unfold collect. rewrite flat_map_numbered_eq, tail_flat_map_eq, in_flat_map. split.
  - intros ([n x] & [Hinside <-]%in_nodes & Hin). exists (int_of n). now rewrite num_node by lia.
  - intros (n & Hinside & Hin). exists (num n, node_at c (num n)). now rewrite in_nodes.
Qed.

Lemma in_collect_nodes (test : node -> bool) n :
  In n (collect (fun n x => if test x then [int_of n] else []) (nodes c)) <->
  num n < size c /\ test (node_at c (num n)) = true.
Proof.
  rewrite in_collect. split.
  - intros (i & Hinside & Hin). rewrite int_of_num in Hin. destruct (test (node_at c (num i))) eqn:Htest; [|easy].
    now destruct Hin as [<-|[]].
  - intros [Hinside Htest]. exists n. rewrite Htest, int_of_num. cbn. auto.
Qed.

Lemma listing_rest rest : forall before n, nodes c = before ++ rest -> num n = N.of_nat (length before) ->
  listing c n (map (fun x => operation_of (gate_of x)) rest).
Proof.
  induction rest as [|x rest IH]; intros before n Hnodes Hn; cbn [map listing].
  - unfold size. now rewrite Hnodes, app_nil_r.
  - destruct (proj1 (nth_node c (num n) x)) as [Hinside Hnode].
    { now rewrite Hn, Nat2N.id, Hnodes, nth_error_app2, PeanoNat.Nat.sub_diag. }
    assert (Hsucc : num (n + 1) = num n + 1) by (apply (num_add n 1); change (num 1) with 1; lia).
    repeat split; try assumption.
    + pose proof (proj1 Hwf (num n)) as Hoperands. unfold gate_at in *. rewrite Hnode in *.
      destruct (gate_of x); cbn in *; rewrite ?num_node by lia; reflexivity.
    + apply (IH (before ++ [x])); [now rewrite <- app_assoc|]. rewrite app_length. cbn [length]. lia.
Qed.

Lemma suffixes_noted ops : forall n t i, listing c n ops -> (get t i <> [] -> listing c i (get t i)) ->
  get (note_suffixes ops n t) i <> [] -> listing c i (get (note_suffixes ops n t) i).
Proof.
  induction ops as [|op ops IH]; intros n t i Hlisting Hsofar; [exact Hsofar|]. apply IH; [apply Hlisting|].
  rewrite get_put. now destruct (sameP n i) as [<-|].
Qed.

Lemma program_of_compiled m : bad c < size c -> compiled m c (program_of m c).
Proof.
  intros Hbad. assert (Hlisting : listing c 0 (tail_map (fun x => operation_of (gate_of x)) (nodes c))).
  { rewrite tail_map_eq. now apply (listing_rest _ []). }
  split;
    cbn [program_of node_count operations suffixes constants input_list cells sites leaf_table site_table bad_node].
  - exact Hwf.
  - rewrite count_eq. now apply num_node.
  - exact Hlisting.
  - intros n. apply (suffixes_noted _ _ _ _ Hlisting). now rewrite get_new.
  - intros n b. rewrite in_collect. unfold gate_at. split.
    + intros (i & Hinside & Hin). rewrite int_of_num in Hin. destruct (gate_of (node_at c (num i))) eqn:Hgate; try easy.
      now destruct Hin as [[= <- <-]|[]].
    + intros [Hinside Hgate]. exists n. rewrite Hgate, int_of_num. cbn. auto.
  - intros n. rewrite (in_collect_nodes (fun x => is_input (gate_of x))). fold (gate_at c (num n)). split.
    + now destruct (gate_at c (num n)).
    + intros Hgate. split; [apply gate_inside|]; now rewrite Hgate.
  - intros x. rewrite in_collect. unfold cell_at. split.
    + intros (i & Hinside & Hin). rewrite int_of_num in Hin. fold (gate_at c (num i)) in Hin.
      destruct (gate_at c (num i)) eqn:Hgate; try easy. destruct Hin as [<-|[]]. cbn.
      rewrite num_node; eauto using N.lt_le_incl, next_inside.
    + intros Hgate. exists (cell_node x). split; [apply gate_inside; now rewrite Hgate|].
      unfold gate_at in Hgate. rewrite Hgate, !int_of_num. destruct x. now left.
  - intros n. rewrite (in_collect_nodes (fun x => is_site x && model_strikes m (gate_of x))), andb_true_iff.
    unfold struck_by. pose proof (site_inside c (num n)). tauto.
  - intros n. now rewrite get_mark, (in_collect_nodes (fun x => is_leaf (gate_of x))).
  - intros n. apply get_mark.
  - apply num_node. lia.
  - rewrite num_node; lia.
Qed.

End Compile.

Theorem compile_sound problem p : well_formed_problem problem -> compile problem = Ok p ->
  compiled (fault_model (problem_faults problem)) (netlist problem) p.
Proof.
  unfold compile. intros Hwf H. required H as Hsmall. injection H as <-. rewrite count_eq in Hsmall.
  apply program_of_compiled; [apply Hwf|now apply N.ltb_lt|now apply bad_inside].
Qed.

(** * Consequences *)

Section Compiled.
Context {m c p} (Hp : compiled m c p).

Lemma node_exists n : n < size c -> exists i, num i = n.
Proof.
  intros Hinside. exists (int_of n). apply num_int_of.
  rewrite <- (node_count_eq Hp) in Hinside. pose proof (num_bound (node_count p)). lia.
Qed.

Lemma site_exists n : struck_by m c n -> exists i, num i = n /\ In i (sites p).
Proof.
  intros Hstruck. destruct (node_exists n) as [i <-]; [apply site_inside, Hstruck|]. exists i.
  now rewrite (in_sites Hp).
Qed.

Lemma cell_exists n : is_cell (gate_at c n) = true -> exists x, In x (cells p) /\ num (cell_node x) = n.
Proof.
  destruct (gate_at c n) as [| |start next| | | |] eqn:Hgate; try discriminate. intros _.
  destruct (node_exists n) as [i <-]; [apply gate_inside; now rewrite Hgate|].
  destruct (node_exists next) as [j <-]; [exact (next_inside _ _ _ _ (circuit_well_formed Hp) Hgate)|].
  exists (CellAt i start j). now rewrite (in_cells Hp).
Qed.

Lemma cell_inside x : In x (cells p) -> num (cell_node x) < size c /\ num (cell_next x) < size c.
Proof.
  intros Hgate%(in_cells Hp). split; [apply gate_inside; now rewrite Hgate|].
  exact (next_inside _ _ _ _ (circuit_well_formed Hp) Hgate).
Qed.

Lemma cell_initial x : In x (cells p) -> initial_state c (num (cell_node x)) = cell_start x.
Proof. intros Hgate%(in_cells Hp). unfold initial_state. now rewrite Hgate. Qed.

Lemma cell_latches e value x : In x (cells p) ->
  next_state c e value (num (cell_node x)) = latch (value (num (cell_next x))) (choices e (num (cell_node x))).
Proof. intros Hgate%(in_cells Hp). unfold next_state. now rewrite Hgate. Qed.

(* A state as the list of the cells' bits. *)
Definition bits_of (p : program) (q : state) : list bool := map (fun x => q (num (cell_node x))) (cells p).

Lemma initial_bits : bits_of p (initial_state c) = map cell_start (cells p).
Proof. apply map_ext_in, cell_initial. Qed.

End Compiled.
