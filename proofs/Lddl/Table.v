(* Lists that extracted code can extend and index in logarithmic time and constant stack. *)
From Coq Require Import List NArith FMapPositive Lia.
Import ListNotations.
Local Open Scope N_scope.

Record indexed (A : Type) := Indexed { count : N; entries : PositiveMap.t A }.
Arguments Indexed {A}.
Arguments count {A}.
Arguments entries {A}.

Definition push {A} (t : indexed A) (x : A) : indexed A :=
  Indexed (N.succ (count t)) (PositiveMap.add (N.succ_pos (count t)) x (entries t)).

Definition index {A} (l : list A) : indexed A := fold_left push l (Indexed 0 (PositiveMap.empty A)).

Definition look {A} (t : indexed A) (i : N) (default : A) : A :=
  match PositiveMap.find (N.succ_pos i) (entries t) with Some x => x | None => default end.

Lemma count_index {A} (l : list A) : count (index l) = N.of_nat (length l).
Proof.
  unfold index. induction l as [|x l IH] using rev_ind; [easy|]. rewrite fold_left_app, app_length. cbn. lia.
Qed.

Lemma look_index {A} (l : list A) i default : look (index l) i default = nth (N.to_nat i) l default.
Proof.
  unfold look. induction l as [|x l IH] using rev_ind.
  - cbn. rewrite PositiveMap.gempty. now destruct (N.to_nat i).
  - unfold index. rewrite fold_left_app. fold (index l). cbn. rewrite count_index.
    destruct (N.eq_dec i (N.of_nat (length l))) as [->|Hother]; [now rewrite PositiveMap.gss, Nat2N.id, nth_middle|].
    rewrite PositiveMap.gso, IH by (intros Hsame%(f_equal Pos.pred_N); now rewrite !N.pos_pred_succ in Hsame).
    destruct (N.lt_ge_cases i (N.of_nat (length l))); [now rewrite app_nth1 by lia|].
    rewrite !nth_overflow; rewrite ?app_length; cbn; easy || lia.
Qed.
