; The sum law holds for two negative exponents.
(set-logic ALL)
(set-info :status unsat)
(declare-const m Int)
(declare-const n Int)
(assert (< m 0))
(assert (< n 0))
(assert (distinct (exp 3 (+ m n)) (* (exp 3 m) (exp 3 n))))
(check-sat)
