; x *= 2 and then x *= 3, n times each, is x *= 6, n times.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct (* (exp 2 n) (exp 3 n)) (exp 6 n)))
(check-sat)
