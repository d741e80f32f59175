; After a step of x *= 3, from x = 1, x is a multiple of 3.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const k Int)
(assert (>= n 1))
(assert (= (exp 3 n) (+ (* 3 k) 1)))
(check-sat)
