(* Values on buses: by place, by number and as lists. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl.
Import ListNotations.
Local Open Scope N_scope.

(** * Places *)

Lemma wires_ext {A} b (v w : wires A b) : (forall p, get b v p = get b w p) -> v = w.
Proof.
  induction b as [| |a IHa b IHb]; intros Hsame.
  - now destruct v, w.
  - exact (Hsame tt).
  - destruct v, w. f_equal; [apply IHa; exact (fun p => Hsame (inl p))|apply IHb; exact (fun p => Hsame (inr p))].
Qed.

Lemma get_map {A B} (f : A -> B) b v p : get b (map_wires f b v) p = f (get b v p).
Proof. induction b; destruct p; cbn; auto. Qed.

Lemma get_signals b v p : get b (signals b v) p = of_bool (get b v p).
Proof. apply get_map. Qed.

Lemma map_wires_ext {A B} (f g : A -> B) b v : (forall x, f x = g x) -> map_wires f b v = map_wires g b v.
Proof. intros Hsame. apply wires_ext. intros p. now rewrite !get_map. Qed.

Lemma map_map_wires {A B C} (f : A -> B) (g : B -> C) b v :
  map_wires g b (map_wires f b v) = map_wires (fun x => g (f x)) b v.
Proof. apply wires_ext. intros p. now rewrite !get_map. Qed.

Fixpoint places b : list (place b) :=
  match b with Empty => [] | Wire => [tt] | a ** b => map inl (places a) ++ map inr (places b) end.

Lemma to_list_places {A} b (v : wires A b) : to_list b v = map (get b v) (places b).
Proof. induction b as [| |a IHa b IHb]; cbn; [easy..|]. now rewrite map_app, !map_map, IHa, IHb. Qed.

Lemma to_list_map {A B} (f : A -> B) b v : to_list b (map_wires f b v) = map f (to_list b v).
Proof. rewrite !to_list_places, map_map. apply map_ext, get_map. Qed.

Fixpoint same {A} b (x : A) : wires A b :=
  match b with Empty => tt | Wire => x | a ** b => (same a x, same b x) end.

Lemma get_same {A} b (x : A) p : get b (same b x) p = x.
Proof. induction b; destruct p; cbn; auto. Qed.

Lemma map_same {A B} (f : A -> B) b x : map_wires f b (same b x) = same b (f x).
Proof. apply wires_ext. intros p. now rewrite get_map, !get_same. Qed.

Fixpoint of_places {A} b : (place b -> A) -> wires A b :=
  match b with
  | Empty => fun _ => tt
  | Wire => fun f => f tt
  | a ** b => fun f => (of_places a (fun p => f (inl p)), of_places b (fun p => f (inr p)))
  end.

Lemma get_of_places {A} b : forall (f : place b -> A) p, get b (of_places b f) p = f p.
Proof. induction b as [| |a IHa b IHb]; intros f []; cbn; now rewrite ?IHa, ?IHb. Qed.

(** * Numbers *)

Fixpoint offset b : place b -> N :=
  match b with
  | a ** b => fun p => match p with inl p => offset a p | inr p => width a + offset b p end
  | _ => fun _ => 0
  end.

Definition range (first count : N) : list N := map N.of_nat (seq (N.to_nat first) (N.to_nat count)).

Lemma in_range first count n : In n (range first count) <-> first <= n < first + count.
Proof.
  unfold range. rewrite in_map_iff. setoid_rewrite in_seq.
  split; [intros (i & <- & Hi)|exists (N.to_nat n)]; lia.
Qed.

Lemma range_app first a b : range first (a + b) = range first a ++ range (first + a) b.
Proof. unfold range. now rewrite !N2Nat.inj_add, seq_app, map_app. Qed.

Lemma to_list_number b : forall n, to_list b (number b n) = range n (width b).
Proof.
  induction b as [| |a IHa b IHb]; intros n; cbn [to_list number width fst snd].
  - reflexivity.
  - unfold range. change (N.to_nat 1) with 1%nat. cbn. now rewrite N2Nat.id.
  - now rewrite range_app, IHa, IHb.
Qed.

Lemma get_number b : forall n p, get b (number b n) p = n + offset b p.
Proof. induction b as [| |a IHa b IHb]; intros n []; cbn; rewrite ?IHa, ?IHb; lia. Qed.

Lemma offset_bound b p : offset b p < width b.
Proof.
  induction b as [| |a IHa b IHb]; [destruct p|easy|].
  destruct p as [p|p]; cbn; [specialize (IHa p)|specialize (IHb p)]; lia.
Qed.

Lemma offset_onto b n : n < width b -> exists p, offset b p = n.
Proof.
  intros Hbound. assert (Hin : In n (range 0 (width b))) by (apply in_range; lia).
  rewrite <- to_list_number, to_list_places, in_map_iff in Hin. destruct Hin as (p & <- & _).
  exists p. now rewrite get_number.
Qed.

Lemma places_length b : length (places b) = N.to_nat (width b).
Proof. induction b; cbn [places width]; [easy..|]. rewrite app_length, !map_length. lia. Qed.

Lemma to_list_length {A} b (v : wires A b) : length (to_list b v) = N.to_nat (width b).
Proof. now rewrite to_list_places, map_length, places_length. Qed.

Lemma nth_to_list {A} b (v : wires A b) p default : nth (N.to_nat (offset b p)) (to_list b v) default = get b v p.
Proof.
  induction b as [| |a IHa b IHb]; [destruct p|reflexivity|]. destruct p as [p|p]; cbn [offset to_list get].
  - pose proof (offset_bound a p). now rewrite app_nth1 by (rewrite to_list_length; lia).
  - now rewrite N2Nat.inj_add, <- (to_list_length a (fst v)), app_nth2_plus.
Qed.

Lemma in_to_list {A} b (v : wires A b) x : In x (to_list b v) <-> exists p, get b v p = x.
Proof.
  split.
  - rewrite to_list_places, in_map_iff. intros (p & Hp & _). now exists p.
  - intros [p <-]. rewrite <- (nth_to_list b v p (get b v p)). apply nth_In.
    rewrite to_list_length. pose proof (offset_bound b p). lia.
Qed.

Lemma to_list_injective {A} b (v w : wires A b) : to_list b v = to_list b w -> v = w.
Proof. intros Hsame. apply wires_ext. intros p. now rewrite <- (nth_to_list b v p (get b v p)), Hsame, nth_to_list. Qed.

Lemma nth_places {A} b (f : place b -> A) p default : nth (N.to_nat (offset b p)) (map f (places b)) default = f p.
Proof.
  rewrite <- (get_of_places b f p), <- (nth_to_list b _ p default), to_list_places. f_equal.
  apply map_ext. intros q. now rewrite get_of_places.
Qed.

(** * Latching *)

Lemma latches_pair a b v x : latches (a ** b) v x <-> latches a (fst v) (fst x) /\ latches b (snd v) (snd x).
Proof.
  split; [|intros [Ha Hb] [p|p]; [apply Ha|apply Hb]].
  intros Hall. split; intros p; [exact (Hall (inl p))|exact (Hall (inr p))].
Qed.

Lemma latches_signals b x y : latches b (signals b x) y <-> y = x.
Proof.
  split; [|intros -> p; right; apply get_signals].
  intros Hall. apply wires_ext. intros p. specialize (Hall p). rewrite get_signals in Hall.
  destruct (get b x p), (get b y p), Hall; easy.
Qed.

(* What the cells store if each takes a glitch for 0. *)
Definition bits b : wires signal b -> wires bool b := map_wires (fun v => latch v false) b.

Lemma latches_bits b v : latches b v (bits b v).
Proof. intros p. unfold bits. rewrite get_map. destruct (get b v p); auto. Qed.
