(* What Coq's extraction of binary numbers to Zarith lacks, or does slowly. All numbers stay unbounded. *)

(* The extracted code has a module of this name too. *)
module Z = Z

(* The pattern match on a positive number. *)
let[@inline] by_last_bit odd even one p =
  if Z.equal p Z.one then one () else if Z.is_odd p then odd (Z.shift_right p 1) else even (Z.shift_right p 1)

let equal = Z.equal

(* A machine integer holds a number modulo 2^63, which OCaml reads as signed. *)
let to_machine z = Uint63.of_int (Z.to_int (if Z.fits_int z then z else Z.signed_extract z 0 63))
let of_machine i = Z.extract (Z.of_int (snd (Uint63.to_int2 i))) 0 63
