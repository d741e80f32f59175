; x *= 2, from x = 1, steps over 100.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (= (exp 2 n) 100))
(check-sat)
