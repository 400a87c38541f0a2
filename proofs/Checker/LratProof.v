(* A clause that the checker proves holds in every model of the graph. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Checker.Table Checker.Result Checker.Graph Checker.Literals Checker.GraphProof Checker.Lrat.
Import ListNotations.

Section Model.
Context {v : valuation} {g : graph} (Hg : models v g).

Lemma clause_at_sound hint clause : clause_at g hint = Some clause -> satisfies v clause.
Proof.
  unfold clause_at. destruct (_ =? 3)%uint63.
  - destruct (_ <? _)%uint63; intros [= <-]. apply Hg.
  - destruct (get (vertices g) _) as [|x0 x1 x rest] eqn:Hvertex; intros [= <-].
    apply (vertices_right _ _ Hg) in Hvertex as (_ & _ & a & b & H0 & H1 & Hx).
    pose proof (negation Hg _ _ H0). pose proof (negation Hg _ _ H1). pose proof (negation Hg _ _ Hx).
    apply Exists_exists. destruct (_ =? 0)%uint63; [|destruct (_ =? 1)%uint63]; destruct a, b; auto.
Qed.

Definition all_false (d : denials) : Prop := forall x, denied d x = true -> v x = Some false.

Lemma deny_false d x : all_false d -> v x = Some false -> all_false (deny d x).
Proof. intros Hd Hx y. unfold denied, deny. rewrite tree_find_add. destruct (sameP x y) as [<-|_]; [auto|apply Hd]. Qed.

Lemma skip_denied_sound d clause : all_false d -> satisfies v clause -> satisfies v (skip_denied d clause).
Proof.
  intros Hd. induction clause as [|x rest IH]; cbn; [auto|]. destruct (denied d x) eqn:Hx; [|auto].
  apply Hd in Hx. intros (y & [<-|Hin] & Hy); [congruence|]. apply IH. now exists y.
Qed.

Lemma propagate_sound hints : forall d u, all_false d -> propagate g hints d <> Ok u.
Proof.
  induction hints as [|hint hints IH]; intros d u Hd H; [discriminate|]. cbn [propagate] in H.
  destruct (clause_at g hint) as [clause|] eqn:Hclause; [|discriminate].
  apply clause_at_sound, (skip_denied_sound d _ Hd) in Hclause as (y & Hin & Hy).
  destruct (skip_denied d clause) as [|x rest]; [easy|]. required H as Hunit.
  revert H. apply IH, (deny_false _ _ Hd), (negation Hg _ true). destruct Hin as [->|Hin]; [exact Hy|].
  rewrite forallb_forall in Hunit. apply Hunit, orb_prop in Hin as [->%eqb_correct|Hfalse%Hd]; congruence.
Qed.

Theorem prove_sound clause hints u : prove g clause hints = Ok u -> satisfies v clause.
Proof.
  unfold prove. intros H. passed H as checked Hliterals.
  assert (Hcases : satisfies v clause \/ forall x, In x clause -> v x = Some false).
  { generalize (check_all_ok _ _ _ Hliterals). clear H Hliterals. unfold satisfies.
    induction clause as [|x rest IH]; intros Hall; [now right|].
    destruct (check_literal_sound x tt Hg) as [[|] Hx]; [|left|destruct IH as [(y & Hin & Hy)|Hrest]];
      eauto with datatypes.
    right. intros y [<-|Hin]; auto. }
  destruct Hcases as [Htrue|Hfalse]; [exact Htrue|exfalso].
  assert (Hd : all_false (fold_left deny clause (deny Tip 0))).
  { clear H Hliterals. induction clause as [|x rest IH] using rev_ind; [apply deny_false; [easy|apply Hg]|].
    rewrite fold_left_app. apply deny_false; auto with datatypes. }
  destruct (existsb _ clause) eqn:Hclash; [|exact (propagate_sound _ _ _ Hd H)].
  apply existsb_exists in Hclash as (x & Hx%Hfalse%(negation Hg) & Hnot%Hd). cbn in Hx. congruence.
Qed.

Lemma derive_sound clause hints g' : derive g clause hints = Ok g' -> models v g'.
Proof. unfold derive. intros H. passed H as u Hproved. injection H as <-. eauto using add_lemma_sound, prove_sound. Qed.

End Model.
