; x *= -3, from x = 1, is negative after an odd number of steps.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 1))
(assert (= (mod n 2) 1))
(assert (> (exp (- 3) n) 0))
(check-sat)
