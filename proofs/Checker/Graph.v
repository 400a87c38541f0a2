(* The and-inverter graph on which problems are run, and its lemmas.
   Its hash index is a sheet, so a graph that is still needed must be copied before it grows. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Checker.Table Checker.Sheet Checker.Result.
Import ListNotations.
Local Open Scope uint63_scope.

Definition neg (x : int) : int := x lxor 1.
Definition plain (x : int) : bool := x land 1 =? 0.

(* An AND vertex with its own literal, and the next one in the same bucket of the hash index. *)
Inductive vertex := NoAnd | AndOf (x0 x1 literal : int) (same_bucket : vertex).

Record graph := Graph {
  top : int; (* the literal of the next vertex *)
  vertices : table vertex;
  bucket_mask : int;
  buckets : sheet; (* the number of the latest vertex in each *)
  lemma_count : int;
  lemma_table : table (list int)
}.

(* The number of nodes only guides the sizes of the tables. *)
Definition empty_graph (nodes : int) : graph :=
  let room := index_size nodes in
  Graph 2 (new_table (16 * room) NoAnd) (room - 1) (new_sheet room) 0 (new_table room [1]).

Definition copy_graph (space : sheet) (g : graph) : graph :=
  let index := with_prefix space (buckets g) (bucket_mask g + 1) in
  Graph (top g) (vertices g) (bucket_mask g) index (lemma_count g) (lemma_table g).

Definition new_copy (g : graph) : graph := copy_graph (new_sheet (bucket_mask g + 1)) g.

(* Two literals must fit in one word. *)
Definition has_room (g : graph) : bool := top g <? 2147483646.

Definition fresh (g : graph) : result (graph * int) :=
  require has_room g else TooLarge;
  Ok (Graph (top g + 2) (vertices g) (bucket_mask g) (buckets g) (lemma_count g) (lemma_table g), top g).

(* The larger operand is mostly a recent vertex. A bucket near its number is therefore likely to be in the cache. Far
   apart smaller operands have buckets far apart, since a control signal may meet every cell. *)
Definition bucket_of (g : graph) (a b : int) : int :=
  (b + (a * 2850178704830799621) >> 53 + ((a >> 12) * 2850178704830799621) >> 41) land bucket_mask g.

(* The literal of the vertex, or 0. *)
Fixpoint search (chain : vertex) (a b : int) : int :=
  match chain with
  | NoAnd => 0
  | AndOf x0 x1 literal rest => if (x0 =? a) && (x1 =? b) then literal else search rest a b
  end.

Definition under (g : graph) (x : int) : vertex := get (vertices g) (x >> 1).

(* Rules 5 and 6. *)
Definition rewrite_both (a a0 a1 b b0 b1 : int) : option int :=
  if plain a || plain b then
    if (a0 =? neg b0) || (a0 =? neg b1) || (a1 =? neg b0) || (a1 =? neg b1)
    then Some (if plain a then if plain b then 0 else a else b) else None
  else if (a0 =? b0) && (a1 =? neg b1) || (a0 =? b1) && (a1 =? neg b0) then Some (neg a0)
  else if (a1 =? b0) && (a0 =? neg b1) || (a1 =? b1) && (a0 =? neg b0) then Some (neg a1)
  else None.

(* Rules 3 to 6. *)
Definition two_level (g : graph) (a b : int) : option int :=
  match under g b with
  | NoAnd => None
  | AndOf b0 b1 _ _ =>
      if plain b && ((a =? b0) || (a =? b1)) then Some b
      else if (a =? neg b0) || (a =? neg b1) then Some (if plain b then 0 else a)
      else match under g a with NoAnd => None | AndOf a0 a1 _ _ => rewrite_both a a0 a1 b b0 b1 end
  end.

Definition new_and (g : graph) (a b bucket : int) (chain : vertex) : result (graph * int) :=
  require has_room g else TooLarge;
  let n := top g >> 1 in
  Ok (Graph (top g + 2) (put (vertices g) n (AndOf a b (top g) chain)) (bucket_mask g) (with_entry (buckets g) bucket n)
            (lemma_count g) (lemma_table g), top g).

(* Rule 7 is tried before rules 3 to 6. That changes nothing, since a vertex exists only where those do not fit. *)
Definition and_sorted (g : graph) (a b : int) : result (graph * int) :=
  if (a =? 0) || (a =? neg b) then Ok (g, 0)
  else if (a =? 1) || (a =? b) then Ok (g, b)
  else
    let bucket := bucket_of g a b in
    let chain := get (vertices g) (entry (buckets g) bucket) in
    let found := search chain a b in
    if found =? 0 then match two_level g a b with Some x => Ok (g, x) | None => new_and g a b bucket chain end
    else Ok (g, found).

Definition make_and (g : graph) (a b : int) : result (graph * int) :=
  if a <=? b then and_sorted g a b else and_sorted g b a.

Definition make_or (g : graph) (a b : int) : result (graph * int) :=
  let* (g, x) := make_and g (neg a) (neg b) in Ok (g, neg x).

Definition add_lemma (g : graph) (clause : list int) : graph :=
  Graph (top g) (vertices g) (bucket_mask g) (buckets g) (lemma_count g + 1)
    (put (lemma_table g) (lemma_count g) clause).

Definition check_literal (g : graph) (x : int) : result unit := require x <? top g else NoSuchLiteral x; Ok tt.

Definition fresh_for {A} (l : list A) (g : graph) : result (graph * list int) := traverse (fun g _ => fresh g) l g.
