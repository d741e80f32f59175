; unsat: P is 2^e. Dafny's shape with Lit and Mul written out. The two lines marked EXTRA are true, and no part of the definition.
(set-info :status unsat)
(set-option :smt.mbqi false)
(declare-sort U 0) (declare-sort T 0) (declare-fun type (U) T) (declare-const Layer T)
(declare-const Z U) (declare-fun S (U) U) (declare-fun Bottom (U) U) (declare-const height Int)
(declare-fun P (U Int) Int) (declare-fun canCall (Int) Bool)
(assert (= (type Z) Layer))
(assert (forall ((l U)) (! (= (type (S l)) Layer) :pattern ((S l)))))
(assert (forall ((l U) (e Int)) (! (=> (= (type l) Layer) (= (P (S l) e) (P l e))) :pattern ((P (S l) e)))))
(assert (forall ((l U) (e Int)) (! (=> (= (type l) Layer) (= (P l e) (P Z e))) :pattern ((P (Bottom l) e))))) ; EXTRA1
(assert (=> (<= 3 height) (forall ((l U) (e Int)) (! (=> (and (= (type l) Layer) (or (canCall e) (and (not (= 3 height)) (<= 0 e)))) (<= 0 (P l e))) :pattern ((P l e)))))) ; EXTRA2
(assert (=> (<= 3 height) (forall ((l U) (e Int)) (! (=> (and (= (type l) Layer) (or (canCall e) (and (not (= 3 height)) (<= 0 e))))
  (and (=> (not (= e 0)) (canCall (- e 1))) (= (P (S l) e) (ite (= e 0) 1 (* 2 (P l (- e 1))))))) :pattern ((P (S l) e))))))
(declare-const a Int) (declare-const b Int)
(assert (not (=> (and (= height 11) (<= 0 a) (< a b)) (< (P (S (S Z)) a) (P (S (S Z)) b)))))
(check-sat)
