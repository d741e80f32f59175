; 2^n > n^5 from n = 23 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 23))
(assert (<= (exp 2 n) (* n n n n n)))
(check-sat)
