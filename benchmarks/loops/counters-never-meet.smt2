; x *= 2 and y *= 5, from x = y = 1, never meet again.
(set-logic ALL)
(set-info :status unsat)
(declare-const m Int)
(declare-const n Int)
(assert (>= m 1))
(assert (>= n 1))
(assert (= (exp 2 m) (exp 5 n)))
(check-sat)
