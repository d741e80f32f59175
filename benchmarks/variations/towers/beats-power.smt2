; 2^(2^n) beats 5^n from n = 3 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 3))
(assert (<= (exp 2 (exp 2 n)) (exp 5 n)))
(check-sat)
