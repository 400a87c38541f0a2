(* The frame that TTR and DTR share: the source's logic, untouched, between banks of fixed blocks under a controller. *)
From Coq Require Import Bool List Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl Spec.TermMasking Lddl.Wires Lddl.Comb Lddl.Machine Transform.Blocks.

(* What stands for one input, cell or output of the source. Wires that a kind of block lacks carry 0. *)
Record lane_block (control : bus) := LaneBlock {
  regs : bus;                          (* its cells *)
  carry : bus;
  shown : bus;                         (* its output ports *)
  power_up : bool -> wires bool regs;  (* from the start value of the source cell *)
  (* From the control signals, the input port and the cells: what the logic reads, and a mismatch. *)
  before : comb (control ** (Wire ** regs)) (Wire ** Wire ** carry);
  (* From what the logic computes: the ports, and what the cells latch. *)
  after : comb (Wire ** carry) (shown ** regs)
}.
Arguments regs {control}.
Arguments carry {control}.
Arguments shown {control}.
Arguments power_up {control}.
Arguments before {control}.
Arguments after {control}.

Record design := Design {
  control : bus;
  own : bus;    (* the controller's cells *)
  watch : bus;  (* the cells that latch the OR of all mismatches *)
  control_start : wires bool (own ** watch);
  controller : comb (own ** watch) (control ** own);
  input_block : lane_block control;
  cell_block : lane_block control;
  output_block : lane_block control
}.

Section Banks.
  Context {k} (L : lane_block k) (s : bus).

  Definition front : comb (k ** (s ** copies s (regs L))) (s ** s ** copies s (carry L)) :=
    route (k ** (s ** copies s (regs L))) _
      (fun _ _ '(c, (x, q)) => of_lanes s (k ** (Wire ** regs L)) (fun p => (c, (get s x p, lane s _ q p))))
    -o- bank s (before L)
    -o- route _ (s ** s ** copies s (carry L)) (fun _ _ v =>
          let at_ := lane s (Wire ** Wire ** carry L) v in
          (of_places s (fun p => fst (fst (at_ p))), of_places s (fun p => snd (fst (at_ p))),
           of_lanes s _ (fun p => snd (at_ p)))).

  Definition back : comb (s ** copies s (carry L)) (copies s (shown L) ** copies s (regs L)) :=
    route (s ** copies s (carry L)) _ (fun _ _ '(x, c) =>
      of_lanes s (Wire ** carry L) (fun p => (get s x p, lane s _ c p)))
    -o- bank s (after L)
    -o- route _ (copies s (shown L) ** copies s (regs L)) (fun _ _ v =>
          let at_ := lane s (shown L ** regs L) v in
          (of_lanes s _ (fun p => fst (at_ p)), of_lanes s _ (fun p => snd (at_ p)))).

  Definition powered_up (x : wires bool s) : wires bool (copies s (regs L)) :=
    of_lanes s _ (fun p => power_up L (get s x p)).

  Lemma goes_front n c x q reads mismatches carried : goes front n (c, (x, q)) (reads, mismatches, carried) ->
    exists v w, goes (bank s (before L)) n v w /\ forall p,
      lane s _ v p = (c, (get s x p, lane s _ q p)) /\
      lane s _ w p = (get s reads p, get s mismatches p, lane s _ carried p).
  Proof.
    unfold front. intros (i & j & w & -> & Hbank & [-> Hout]%goes_gateless)%serial_goes; [|easy].
    apply serial_goes in Hbank as (h & n & v & -> & [-> ->]%goes_gateless & Hbank); [|easy].
    rewrite pass_route in * by naturality. injection Hout as -> -> ->. rewrite <- plus_n_O. do 2 eexists.
    split; [exact Hbank|]. intros p. now rewrite !lane_of_lanes, !get_of_places, <- !surjective_pairing.
  Qed.

  Lemma goes_back n x carried ports next : goes back n (x, carried) (ports, next) ->
    exists v w, goes (bank s (after L)) n v w /\ forall p,
      lane s _ v p = (get s x p, lane s _ carried p) /\ lane s _ w p = (lane s _ ports p, lane s _ next p).
  Proof.
    unfold back. intros (i & j & w & -> & Hbank & [-> Hout]%goes_gateless)%serial_goes; [|easy].
    apply serial_goes in Hbank as (h & n & v & -> & [-> ->]%goes_gateless & Hbank); [|easy].
    rewrite pass_route in * by naturality. injection Hout as -> ->. rewrite <- plus_n_O. do 2 eexists.
    split; [exact Hbank|]. intros p. now rewrite !lane_of_lanes, <- !surjective_pairing.
  Qed.
End Banks.

(* The OR of [b] on each wire of [w]; no gate if there is no such wire. *)
Definition alarm b w : comb b w :=
  match w with Empty => Logic b Empty nil tt | w => any b -o- route Wire w (fun _ _ x => same w x) end.

Lemma pass_alarm b w v : pass (alarm b w) v = same w (or_all (to_list b v)).
Proof.
  destruct w; [easy|..]; cbn [alarm pass]; rewrite pass_any; apply pass_route; intros g zero x; apply map_same.
Qed.

(* The wiring between the nine parts of a frame. Suffixes: input, cell and output lanes. *)
Section Harness.
  Context {a s b c own watch qi qc qo ci cc co pi pc po : bus}.
  Context (controller : comb (own ** watch) (c ** own)).
  Context (front_i : comb (c ** (a ** qi)) (a ** a ** ci)) (back_i : comb (a ** ci) (pi ** qi)).
  Context (front_c : comb (c ** (s ** qc)) (s ** s ** cc)) (back_c : comb (s ** cc) (pc ** qc)).
  Context (front_o : comb (c ** (b ** qo)) (b ** b ** co)) (back_o : comb (b ** co) (po ** qo)).
  Context (logic : comb (a ** s) (b ** s)) (tree : comb (s ** b) watch).

  Local Notation state := (own ** watch ** qi ** qc ** qo).
  Local Notation read := (own ** (a ** a ** ci ** (s ** s ** cc) ** (b ** b ** co))).

  Definition reading : comb (a ** state) read :=
    route (a ** state) (own ** watch ** (a ** qi ** (qc ** qo))) (fun _ _ '(x, (k, qi, qc, qo)) =>
      (k, (x, qi, (qc, qo))))
    -o- <| controller, ID |>
    -o- route (c ** own ** (a ** qi ** (qc ** qo))) (own ** (c ** (a ** qi) ** (c ** (s ** qc)) ** (c ** (b ** qo))))
          (fun _ o '(c, k, (xi, (qc, qo))) => (k, (c, xi, (c, (same s o, qc)), (c, (same b o, qo)))))
    -o- <| ID, <| <| front_i, front_c |>, front_o |> |>.

  Definition writing : comb read (po ** state) :=
    route read (a ** s ** (s ** b) ** (own ** ci ** cc ** co))
      (fun _ _ '(k, (ri, _, ci, (rc, mc, cc), (_, mo, co))) => (ri, rc, (mc, mo), (k, ci, cc, co)))
    -o- <| <| logic, tree |>, ID |>
    -o- route (b ** s ** watch ** (own ** ci ** cc ** co)) (own ** watch ** (a ** ci ** (s ** cc) ** (b ** co)))
          (fun _ o '(y, next, fail, (k, ci, cc, co)) => (k, fail, (same a o, ci, (next, cc), (y, co))))
    -o- <| ID, <| <| back_i, back_c |>, back_o |> |>
    -o- route (own ** watch ** (pi ** qi ** (pc ** qc) ** (po ** qo))) (po ** state)
          (fun _ _ '(k, (_, qi, (_, qc), (y, qo))) => (y, (k, qi, qc, qo))).

  Lemma goes_reading n x k vi vc vo k' wi wc wo : goes reading n (x, (k, vi, vc, vo)) (k', (wi, wc, wo)) ->
    exists n1 n2 n3 n4 orders,
      goes controller n1 k (orders, k') /\ goes front_i n2 (orders, (x, vi)) wi /\
      goes front_c n3 (orders, (same s Zero, vc)) wc /\ goes front_o n4 (orders, (same b Zero, vo)) wo /\
      n = n1 + n2 + n3 + n4.
  Proof. unfold reading. intros Hgoes. follow_routes. do 5 eexists. repeat (split; [eassumption|]). lia. Qed.

  Lemma goes_writing n k ri mi vi rc mc vc ro mo vo ports k' fail wi wc wo :
    goes writing n (k, (ri, mi, vi, (rc, mc, vc), (ro, mo, vo))) (ports, (k', fail, wi, wc, wo)) ->
    exists n1 n2 n3 n4 n5 y next ports_i ports_c,
      goes logic n1 (ri, rc) (y, next) /\ goes tree n2 (mc, mo) fail /\
        goes back_i n3 (same a Zero, vi) (ports_i, wi) /\
      goes back_c n4 (next, vc) (ports_c, wc) /\ goes back_o n5 (y, vo) (ports, wo) /\
      k' = k /\ n = n1 + n2 + n3 + n4 + n5.
  Proof.
    unfold writing. intros Hgoes. follow_routes. do 9 eexists. repeat (split; [eassumption|]). split; [easy|lia].
  Qed.
End Harness.

Section Frame.
  Context (D : design) {a b} (m : machine a b).

  Definition frame_cells : bus :=
    own D ** watch D ** copies a (regs (input_block D)) ** copies (cells m) (regs (cell_block D)) **
    copies b (regs (output_block D)).

  Definition frame_start : wires bool frame_cells :=
    (control_start D, powered_up (input_block D) a (same a false), powered_up (cell_block D) (cells m) (start m),
     powered_up (output_block D) b (same b false)).

  (* [ports] gathers the output blocks' wires into the hardened circuit's output bus. *)
  Definition frame {b'} (ports : comb (copies b (shown (output_block D))) b') : machine a b' :=
    Machine frame_cells frame_start
      (reading (controller D) (front (input_block D) a) (front (cell_block D) (cells m)) (front (output_block D) b)
       -o- writing (back (input_block D) a) (back (cell_block D) (cells m)) (back (output_block D) b)
             (body m) (alarm (cells m ** b) (watch D))
       -o- <| ports, ID |>).
End Frame.
