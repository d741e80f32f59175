; 2^(n^2) beats 100^n from n = 7 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 7))
(assert (<= (exp 2 (* n n)) (exp 100 n)))
(check-sat)
