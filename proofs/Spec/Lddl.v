(* LDDL, the circuit language of Burlyaev and Fradet (FMCAD 2015), and how a term runs with and without transients.
   Three things are added to their language: the empty bus, the [Logic] leaf, and a cell on a whole bus. *)
From Coq Require Import Streams Bool List NArith.
From Ftx Require Import Spec.Netlist.
Import ListNotations.

(** * Buses *)

Inductive bus := Empty | Wire | Pair (a b : bus).
Infix "**" := Pair (at level 40, left associativity).

(* One [A] for each wire of a bus. *)
Fixpoint wires (A : Type) (b : bus) : Type :=
  match b with Empty => unit | Wire => A | a ** b => wires A a * wires A b end.

Fixpoint map_wires {A B} (f : A -> B) b : wires A b -> wires B b :=
  match b with
  | Empty => fun _ => tt
  | Wire => f
  | a ** b => fun v => (map_wires f a (fst v), map_wires f b (snd v))
  end.

Fixpoint to_list {A} b : wires A b -> list A :=
  match b with
  | Empty => fun _ => []
  | Wire => fun v => [v]
  | a ** b => fun v => to_list a (fst v) ++ to_list b (snd v)
  end.

Fixpoint width b : N := match b with Empty => 0 | Wire => 1 | a ** b => width a + width b end%N.

(* The wires numbered from [n] on, from left to right. *)
Fixpoint number b (n : N) : wires N b :=
  match b with Empty => tt | Wire => n | a ** b => (number a n, number b (n + width a)%N) end.

(* A place names one wire of a bus. *)
Fixpoint place (b : bus) : Type :=
  match b with Empty => Empty_set | Wire => unit | a ** b => place a + place b end.

Fixpoint get {A} b : wires A b -> place b -> A :=
  match b with
  | Empty => fun _ p => match p with end
  | Wire => fun v _ => v
  | a ** b => fun v p => match p with inl p => get a (fst v) p | inr p => get b (snd v) p end
  end.

(* The paper's b2s, on a bus. *)
Definition signals b : wires bool b -> wires signal b := map_wires of_bool b.

(* The paper's s2b, on a bus: a cell that a glitch reaches may store either bit. *)
Definition latches b (v : wires signal b) (stored : wires bool b) : Prop :=
  forall p, get b v p = Glitch \/ get b v p = of_bool (get b stored p).

(* [w] is [v] with a glitch on one wire. *)
Fixpoint glitch_one b : wires signal b -> wires signal b -> Prop :=
  match b with
  | Empty => fun _ _ => False
  | Wire => fun _ w => w = Glitch
  | a ** b => fun v w => glitch_one a (fst v) (fst w) /\ snd w = snd v \/ fst w = fst v /\ glitch_one b (snd v) (snd w)
  end.

(** * Leaves

    The wires of a leaf are numbered from 0: its inputs from left to right, then its gates. A wire that does not exist
    yet reads 0. *)

Inductive leaf_gate :=
| LConst (b : bool)
| LAlias (i : N)
| LNot (site : bool) (i : N)
| LAnd (site : bool) (i j : N)
| LOr (site : bool) (i j : N).

Definition leaf_site (g : leaf_gate) : bool :=
  match g with LConst _ | LAlias _ => false | LNot site _ | LAnd site _ _ | LOr site _ _ => site end.

Definition wire_at (known : list signal) (i : N) : signal := nth (N.to_nat i) known Zero.

Definition leaf_value (known : list signal) (g : leaf_gate) : signal :=
  match g with
  | LConst b => of_bool b
  | LAlias i => wire_at known i
  | LNot _ i => not3 (wire_at known i)
  | LAnd _ i j => and3 (wire_at known i) (wire_at known j)
  | LOr _ i j => or3 (wire_at known i) (wire_at known j)
  end.

Fixpoint run_leaf (gates : list leaf_gate) (known : list signal) : list signal :=
  match gates with [] => known | g :: rest => run_leaf rest (known ++ [leaf_value known g]) end.

(** * Terms *)

Inductive atom : bus -> bus -> Type :=
| NOT : atom Wire Wire
| AND : atom (Wire ** Wire) Wire
| OR : atom (Wire ** Wire) Wire
| ID {a} : atom a a
| FORK {a} : atom a (a ** a)
| SWAP {a b} : atom (a ** b) (b ** a)
| LSH {a b c} : atom ((a ** b) ** c) (a ** (b ** c))
| RSH {a b c} : atom (a ** (b ** c)) ((a ** b) ** c)
| Logic a b (gates : list leaf_gate) (results : wires N b) : atom a b.

(* As in the paper, a term holds its own state: [Loop s x C] is [C] with the cells of bus [s], which now store [x]. *)
Inductive circ : bus -> bus -> Type :=
| Atom {a b} (G : atom a b) : circ a b
| Seq {a b c} (C : circ a b) (D : circ b c) : circ a c
| Par {a b c d} (C : circ a b) (D : circ c d) : circ (a ** c) (b ** d)
| Loop {a b} s (x : wires bool s) (C : circ (a ** s) (b ** s)) : circ a b.

Definition meaning {a b} (G : atom a b) : wires signal a -> wires signal b :=
  match G with
  | NOT => not3
  | AND => fun v => and3 (fst v) (snd v)
  | OR => fun v => or3 (fst v) (snd v)
  | ID => fun v => v
  | FORK => fun v => (v, v)
  | SWAP => fun v => (snd v, fst v)
  | LSH => fun v => (fst (fst v), (snd (fst v), snd v))
  | RSH => fun v => ((fst v, fst (snd v)), snd (snd v))
  | Logic a b gates results => fun v => map_wires (wire_at (run_leaf gates (to_list a v))) b results
  end.

(* What an atom may give when one of its gates is struck. Plugs have none. *)
Definition struck_meaning {a b} (G : atom a b) : wires signal a -> wires signal b -> Prop :=
  match G with
  | NOT | AND | OR => fun _ w => w = Glitch
  | Logic a b gates results => fun v w =>
      exists before g after, gates = before ++ g :: after /\ leaf_site g = true /\
        w = map_wires (wire_at (run_leaf after (run_leaf before (to_list a v) ++ [Glitch]))) b results
  | _ => fun _ _ => False
  end.

(** * One cycle: [step C v w C'] says that on input [v], [C] may give [w] and become [C'] *)

Inductive step : forall {a b}, circ a b -> wires signal a -> wires signal b -> circ a b -> Prop :=
| StepAtom a b (G : atom a b) v : step (Atom G) v (meaning G v) (Atom G)
| StepSeq a b c (C C' : circ a b) (D D' : circ b c) u v w :
    step C u v C' -> step D v w D' -> step (Seq C D) u w (Seq C' D')
| StepPar a b c d (C C' : circ a b) (D D' : circ c d) u v u' v' :
    step C u u' C' -> step D v v' D' -> step (Par C D) (u, v) (u', v') (Par C' D')
| StepLoop a b s x y (C C' : circ (a ** s) (b ** s)) v w next :
    step C (v, signals s x) (w, next) C' -> latches s next y -> step (Loop s x C) v w (Loop s y C').

(* The same, with a glitch after exactly one gate or cell. *)
Inductive stepg : forall {a b}, circ a b -> wires signal a -> wires signal b -> circ a b -> Prop :=
| StruckAtom a b (G : atom a b) v w : struck_meaning G v w -> stepg (Atom G) v w (Atom G)
| StruckSeqL a b c (C C' : circ a b) (D D' : circ b c) u v w :
    stepg C u v C' -> step D v w D' -> stepg (Seq C D) u w (Seq C' D')
| StruckSeqR a b c (C C' : circ a b) (D D' : circ b c) u v w :
    step C u v C' -> stepg D v w D' -> stepg (Seq C D) u w (Seq C' D')
| StruckParL a b c d (C C' : circ a b) (D D' : circ c d) u v u' v' :
    stepg C u u' C' -> step D v v' D' -> stepg (Par C D) (u, v) (u', v') (Par C' D')
| StruckParR a b c d (C C' : circ a b) (D D' : circ c d) u v u' v' :
    step C u u' C' -> stepg D v v' D' -> stepg (Par C D) (u, v) (u', v') (Par C' D')
| StruckLoopC a b s x y (C C' : circ (a ** s) (b ** s)) v w next :
    stepg C (v, signals s x) (w, next) C' -> latches s next y -> stepg (Loop s x C) v w (Loop s y C')
| StruckLoopM a b s x y (C C' : circ (a ** s) (b ** s)) v w hit next :
    glitch_one s (signals s x) hit -> step C (v, hit) (w, next) C' -> latches s next y ->
    stepg (Loop s x C) v w (Loop s y C').

Fixpoint has_site {a b} (C : circ a b) : Prop :=
  match C with
  | Atom NOT | Atom AND | Atom OR => True
  | Atom (Logic _ _ gates _) => exists g, In g gates /\ leaf_site g = true
  | Atom _ => False
  | Seq C D | Par C D => has_site C \/ has_site D
  | Loop s _ C => inhabited (place s) \/ has_site C
  end.

(** * Streams *)

CoInductive eval {a b} : circ a b -> Stream (wires signal a) -> Stream (wires signal b) -> Prop :=
| Eval C C' v w vs ws : step C v w C' -> eval C' vs ws -> eval C (Cons v vs) (Cons w ws).

(* SET(1,k). The counter is the number of cycles before a glitch may come. [SetN] and [SetG] are the paper's rules.
   With [inputs_too], the glitch may strike a primary input instead. *)
CoInductive setk_eval (inputs_too : bool) (k : nat) {a b} :
  nat -> circ a b -> Stream (wires signal a) -> Stream (wires signal b) -> Prop :=
| SetN n C C' v w vs ws :
    step C v w C' -> setk_eval inputs_too k (n - 1) C' vs ws -> setk_eval inputs_too k n C (Cons v vs) (Cons w ws)
| SetG C C' v w vs ws :
    stepg C v w C' -> setk_eval inputs_too k (k - 1) C' vs ws -> setk_eval inputs_too k 0 C (Cons v vs) (Cons w ws)
| SetI C C' v hit w vs ws :
    inputs_too = true -> glitch_one a v hit -> step C hit w C' ->
    setk_eval inputs_too k (k - 1) C' vs ws -> setk_eval inputs_too k 0 C (Cons v vs) (Cons w ws).
