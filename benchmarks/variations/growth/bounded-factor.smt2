; 2^n outgrows x * n^2 for every x up to 1000.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const n Int)
(assert (<= 0 x 1000))
(assert (>= n 19))
(assert (<= (exp 2 n) (* x n n)))
(check-sat)
