; x *= 3, from x = 1, steps over the window from 90 to 240.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (<= 90 (exp 3 n) 240))
(check-sat)
