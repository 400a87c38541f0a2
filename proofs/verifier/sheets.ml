(* Checker/Sheet.v, with arrays that are written in place. Each write gives a new version. Any use of an older version,
   or of an entry beyond the size, raises an exception, so whatever is returned is what the Coq functions return. *)
open Bigarray

exception Overwritten

type store = { entries : (int, int_elt, c_layout) Array1.t; mutable latest : int }
type t = { store : store; version : int }

let[@inline] to_int i = snd (Uint63.to_int2 i)
let[@inline] current t = if t.version = t.store.latest then t.store.entries else raise Overwritten
let[@inline] renewed store = store.latest <- store.latest + 1; { store; version = store.latest }
let cleared store = Array1.fill store.entries 0; renewed store
let create size = cleared { entries = Array1.create int c_layout (to_int size); latest = 0 }
let recycle t = cleared t.store
let[@inline] entry t i = Uint63.of_int (current t).{to_int i}
let[@inline] with_entry t i x = (current t).{to_int i} <- to_int x; renewed t.store

let with_prefix t model stop =
  let prefix t = Array1.sub (current t) 0 (to_int stop) in
  Array1.blit (prefix model) (prefix t);
  renewed t.store
