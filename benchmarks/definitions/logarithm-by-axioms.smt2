; The axioms force 2^lg(n) <= n < 2^(lg(n) + 1) for n > 0.
(set-info :status unsat)
(declare-fun lg (Int) Int)
(assert (= (lg 1) 0))
(assert (forall ((k Int)) (=> (> k 0) (= (lg (* 2 k)) (+ (lg k) 1)))))
(assert (forall ((k Int)) (=> (> k 0) (= (lg (+ (* 2 k) 1)) (+ (lg k) 1)))))
(declare-const n Int)
(assert (and (> n 0) (>= (lg n) n)))
(check-sat)
