; Either the exponent is small or the power is large.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (not (=> (> n 20) (and (> (exp 3 n) (* 1000 (exp 2 n))) (> (exp 2 n) (* n n n n))))))
(check-sat)
