; x *= 2 keeps x positive.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (>= n 0))
(assert (> x 0))
(assert (<= (* x (exp 2 n)) 0))
(check-sat)
