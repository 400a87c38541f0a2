(* What the transformations are built from: small leaves, rewiring, a block for each wire of a bus, and the OR tree. *)
From Coq Require Import Bool List NArith ZArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Checker.Lists Lddl.Wires Lddl.Comb.
Import ListNotations.

(** * Leaves, written with names *)

Definition builder (A : Type) := N * list leaf_gate -> A * (N * list leaf_gate).
Definition give {A} (x : A) : builder A := fun made => (x, made).
Definition and_then {A B} (first : builder A) (rest : A -> builder B) : builder B :=
  fun made => let (x, made) := first made in rest x made.
Notation "'wire' x <- first ; rest" := (and_then first (fun x => rest))
  (at level 200, x pattern, first at level 100, rest at level 200).

Definition new_gate (g : leaf_gate) : builder N := fun '(n, gates) => (n, (N.succ n, g :: gates)).
Definition low := new_gate (LConst false).
Definition not_gate a := new_gate (LNot true a).
Definition and_gate a b := new_gate (LAnd true a b).
Definition or_gate a b := new_gate (LOr true a b).

Definition mux s a b := wire n <- not_gate s; wire x <- and_gate n a; wire y <- and_gate s b; or_gate x y.
Definition xor a b := wire x <- or_gate a b; wire y <- and_gate a b; wire n <- not_gate y; and_gate x n.
Definition maj a b c :=
  wire x <- and_gate a b; wire y <- and_gate b c; wire z <- and_gate a c; wire w <- or_gate y z; or_gate x w.

Definition thrice (copy : builder N) := wire x <- copy; wire y <- copy; wire z <- copy; give (x, y, z).

Definition block a b (build : wires N a -> builder (wires N b)) : comb a b :=
  let '(results, (_, gates)) := build (number a 0) (width a, []) in Logic a b (rev gates) results.

(** * Rewiring, written as a function of the constant 0 and the inputs *)

Definition wiring a b := forall A, A -> wires A a -> wires A b.

Definition route a b (f : wiring a b) : comb a b := Logic a b [] (f N (width a) (number a 0)).

Definition natural {a b} (f : wiring a b) : Prop :=
  forall (g : N -> signal) zero v, map_wires g b (f N zero v) = f signal (g zero) (map_wires g a v).

Lemma wire_at_number a v : map_wires (wire_at (to_list a v)) a (number a 0) = v.
Proof. apply wires_ext. intros p. rewrite get_map, get_number. apply nth_to_list. Qed.

Lemma wire_at_width a v : wire_at (to_list a v) (width a) = Zero.
Proof. apply nth_overflow. now rewrite to_list_length. Qed.

Lemma pass_route a b f v : natural f -> pass (route a b f) v = f signal Zero v.
Proof. intros Hnatural. cbn. now rewrite Hnatural, wire_at_number, wire_at_width. Qed.

(** * Banks: one copy of a block, a lane, for each wire of a bus *)

Fixpoint copies (s x : bus) : bus := match s with Empty => Empty | Wire => x | a ** b => copies a x ** copies b x end.

Fixpoint lane {A} s x : wires A (copies s x) -> place s -> wires A x :=
  match s with
  | Empty => fun _ p => match p with end
  | Wire => fun v _ => v
  | a ** b => fun v p => match p with inl p => lane a x (fst v) p | inr p => lane b x (snd v) p end
  end.

Fixpoint of_lanes {A} s x : (place s -> wires A x) -> wires A (copies s x) :=
  match s with
  | Empty => fun _ => tt
  | Wire => fun f => f tt
  | a ** b => fun f => (of_lanes a x (fun p => f (inl p)), of_lanes b x (fun p => f (inr p)))
  end.

Lemma lane_of_lanes {A} s x : forall (f : place s -> wires A x) p, lane s x (of_lanes s x f) p = f p.
Proof. induction s as [| |a IHa b IHb]; intros f []; cbn; now rewrite ?IHa, ?IHb. Qed.

Lemma lane_map {A B} (f : A -> B) s x v p : lane s x (map_wires f _ v) p = map_wires f x (lane s x v p).
Proof. induction s; destruct p; cbn; auto. Qed.

Lemma lanes_ext {A} s x (v w : wires A (copies s x)) : (forall p, lane s x v p = lane s x w p) -> v = w.
Proof.
  induction s as [| |a IHa b IHb]; intros Hsame; [now destruct v, w|exact (Hsame tt)|].
  destruct v, w. f_equal; [apply IHa; exact (fun p => Hsame (inl p))|apply IHb; exact (fun p => Hsame (inr p))].
Qed.

Lemma latches_lane s x v q p : latches (copies s x) v q -> latches x (lane s x v p) (lane s x q p).
Proof. induction s; [easy..|]. intros [? ?]%latches_pair. destruct p; cbn; auto. Qed.

(* Proves [natural] of a function made of pairs, [same], [get], [lane] and their inverses. *)
Ltac naturality :=
  intros ? ? v; cbn [wires triple] in v; repeat match goal with v : (_ * _)%type |- _ => destruct v end;
  cbn [map_wires triple fst snd];
  repeat first [ reflexivity | apply map_same | apply (f_equal2 pair)
               | apply lanes_ext; intros ?; rewrite lane_map, !lane_of_lanes, ?get_map, ?lane_map
               | apply wires_ext; intros ?; rewrite get_map, !get_of_places, ?lane_map ].

(* [take_apart], and through each [route]. *)
Ltac follow_routes :=
  take_apart;
  repeat match goal with H : context [pass (route _ _ _) _] |- _ => rewrite pass_route in H by naturality end;
  take_apart.

Fixpoint bank s {x y} (B : comb x y) : comb (copies s x) (copies s y) :=
  match s with Empty => ID | Wire => B | a ** b => <| bank a B, bank b B |> end.

Lemma probe_copies site s x : probe site (copies s x) = bank s (probe site x).
Proof. induction s; cbn; congruence. Qed.

Lemma pass_bank s {x y} (B : comb x y) v p : lane s y (pass (bank s B) v) p = pass B (lane s x v p).
Proof. induction s; destruct p; cbn; auto. Qed.

(* A fault in a bank strikes some gate [f] of the block, in some lanes. *)
Lemma goes_bank s {x y} (B : comb x y) : forall v w, goes (bank s B) 1 v w -> exists f, hits B f = true /\
  forall p, lane s y w p = pass B (lane s x v p) \/ lane s y w p = pass_with B f (lane s x v p).
Proof.
  induction s as [| |a IHa b IHb]; intros v w Hgoes.
  - now apply goes_gateless in Hgoes.
  - apply struck_numbered in Hgoes as (f & Hhit & ->). eauto.
  - apply beside_goes in Hgoes as (i & j & Hsum & Ha & Hb).
    assert (i = 1 /\ j = 0 \/ i = 0 /\ j = 1) as [[-> ->]|[-> ->]] by lia.
    + apply IHa in Ha as (f & Hhit & Hlanes). apply goes_calm in Hb. exists f. split; [easy|].
      intros [p|p]; [apply Hlanes|left; exact (eq_trans (f_equal (fun w => lane b y w p) Hb) (pass_bank b B _ p))].
    + apply IHb in Hb as (f & Hhit & Hlanes). apply goes_calm in Ha. exists f. split; [easy|].
      intros [p|p]; [left; exact (eq_trans (f_equal (fun w => lane a y w p) Ha) (pass_bank a B _ p))|apply Hlanes].
Qed.

(** * The OR of a bus, as a balanced tree: neighbours are paired, round after round *)

Inductive tree := Tip (i : N) | Branch (l r : tree).

Fixpoint pair_up (l : list tree) : list tree :=
  match l with x :: y :: rest => Branch x y :: pair_up rest | _ => l end.

Fixpoint join (none : N) (l : list tree) : tree :=
  match l with [] => Tip none | [t] => t | t :: rest => Branch t (join none rest) end.

Fixpoint tree_bus (t : tree) : bus := match t with Tip _ => Wire | Branch l r => tree_bus l ** tree_bus r end.

Fixpoint tips (t : tree) : wires N (tree_bus t) := match t with Tip i => i | Branch l r => (tips l, tips r) end.

Fixpoint or_tree (t : tree) : comb (tree_bus t) Wire :=
  match t with Tip _ => ID | Branch l r => <| or_tree l, or_tree r |> -o- OR end.

Definition balanced (none : N) (l : list N) : tree := join none (N.iter (N.size (count l)) pair_up (map Tip l)).

Definition any b : comb b Wire :=
  let t := balanced (width b) (to_list b (number b 0)) in
  Logic b (tree_bus t) [] (tips t) -o- or_tree t.

Definition or_all : list signal -> signal := fold_right or3 Zero.

Lemma pass_any b v : pass (any b) v = or_all (to_list b v).
Proof.
  set (value t := pass (or_tree t) (map_wires (wire_at (to_list b v)) _ (tips t))).
  assert (Hbranch : forall l r, value (Branch l r) = or3 (value l) (value r)) by reflexivity.
  assert (Hjoin : forall l, value (join (width b) l) = or_all (map value l)).
  { induction l as [|x [|y l] IH]; [apply wire_at_width|cbn [map join]; now destruct (value x)|].
    exact (f_equal (or3 (value x)) IH). }
  assert (Hround : forall l, or_all (map value (pair_up l)) = or_all (map value l)).
  { fix IH 1. intros [|x [|y l]]; [reflexivity..|]. cbn [pair_up map or_all fold_right]. fold or_all.
    rewrite IH, Hbranch.
    now destruct (value x), (value y), (or_all _). }
  etransitivity; [apply Hjoin|]. apply N.iter_invariant; [intros l; now rewrite Hround|].
  rewrite map_map, <- to_list_map. do 2 f_equal. apply wire_at_number.
Qed.

Lemma or_all_above l x : In x l -> or3 x (or_all l) = or_all l.
Proof.
  induction l as [|y l IH]; [easy|]. cbn. fold (or_all l).
  intros [->|Hin%IH]; destruct x, (or_all l); now try destruct y.
Qed.

Lemma or_all_among l : or_all l = Zero \/ In (or_all l) l.
Proof.
  induction l as [|y l IH]; [auto|]. cbn. fold (or_all l). destruct y, (or_all l); cbn; intuition discriminate.
Qed.
