(* Reads a certificate's text as lines of words. *)

exception Malformed of int * string

(* [at] is always at the start of a word, or at the end of a line or of the text. *)
type t = { text : string; mutable at : int; mutable line : int }

let fail r what = raise (Malformed (r.line, what))
let at_end r = r.at >= String.length r.text
let peek r = if at_end r then '\n' else r.text.[r.at]
let is_blank c = c = ' ' || c = '\t' || c = '\r'
let at_line_end r = peek r = '\n'
let at_word_end r = at_line_end r || is_blank (peek r)
let expected r what = fail r (if at_end r then "the file is cut short" else "expected " ^ what)

let skip_blanks r =
  while is_blank (peek r) do r.at <- r.at + 1 done

let skip_empty_lines r =
  skip_blanks r;
  while at_line_end r && not (at_end r) do
    r.at <- r.at + 1;
    r.line <- r.line + 1;
    skip_blanks r
  done

let start text =
  let byte_order_mark = "\xEF\xBB\xBF" in
  let r = { text; at = (if String.starts_with ~prefix:byte_order_mark text then 3 else 0); line = 1 } in
  skip_empty_lines r;
  r

let end_line r = if at_line_end r then skip_empty_lines r else expected r "the end of the line"

let word r =
  let first = r.at in
  while not (at_word_end r) do r.at <- r.at + 1 done;
  let found = String.sub r.text first (r.at - first) in
  skip_blanks r;
  found

let comes_next r wanted = peek r = wanted.[0] && word { r with at = r.at } = wanted

(* Reads the next word only if it is [wanted]. *)
let accept r wanted = comes_next r wanted && (ignore (word r); true)

let skip_line r = while not (at_line_end r) do r.at <- r.at + 1 done
let keyword r wanted = if not (accept r wanted) then expected r ("`" ^ wanted ^ "`")

let choice r options =
  match List.assoc_opt (word r) options with
  | Some meaning -> meaning
  | None -> expected r (String.concat " or " (List.map (fun (name, _) -> "`" ^ name ^ "`") options))

let number r =
  if at_word_end r then expected r "a number";
  let value = ref 0 in
  while not (at_word_end r) do
    let digit = Char.code (peek r) - Char.code '0' in
    if digit < 0 || digit > 9 then expected r "a number";
    if !value > (max_int - digit) / 10 then fail r "a number must be below 2^62";
    value := (!value * 10) + digit;
    r.at <- r.at + 1
  done;
  skip_blanks r;
  !value

(* A string with its quotes and escapes, as the file has it. It holds no control character. *)
let quoted r =
  let first = r.at in
  let next () = let c = peek r in r.at <- r.at + 1; c in
  let hex () = String.contains "0123456789abcdefABCDEF" (next ()) in
  let rec rest () =
    match next () with
    | '"' -> ()
    | '\\' -> if next () = 'x' && hex () && hex () then rest () else expected r "\\xHH after a backslash"
    | c -> if c < ' ' || c = '\127' then expected r "a closing quote" else rest ()
  in
  if peek r <> '"' then expected r "a string";
  r.at <- r.at + 1;
  rest ();
  let found = String.sub r.text first (r.at - first) in
  skip_blanks r;
  found

let bits r =
  match word r with
  | "-" -> []
  | w when w <> "" && String.for_all (fun c -> c = '0' || c = '1') w ->
      String.fold_right (fun c l -> (c = '1') :: l) w []
  | _ -> expected r "bits or `-`"

let repeat_while more item =
  let rec loop items = if more () then loop (item () :: items) else List.rev items in
  loop []

let rest_of_line r item = repeat_while (fun () -> not (at_line_end r)) (fun () -> item r)
let until_colon r item = repeat_while (fun () -> peek r <> ':') (fun () -> item r)

let gaps r convert =
  let last = ref (-1) in
  rest_of_line r (fun r ->
      let gap = number r in
      let n = if !last < 0 then gap else !last + gap in
      if n <= !last then fail r "the list must rise, and stay below 2^62";
      last := n;
      convert n)

(* The rest of a line whose first word has been read. *)
let finish r item =
  let x = item r in
  end_line r;
  x

let line r first item = keyword r first; finish r item
let optional_line r first item default = if accept r first then finish r item else default
let lines r first item = repeat_while (fun () -> accept r first) (fun () -> finish r item)
