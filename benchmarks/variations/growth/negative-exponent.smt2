; exp grows towards negative exponents too.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (< n (- 9)))
(assert (<= (exp 2 n) (- (* n n n))))
(check-sat)
