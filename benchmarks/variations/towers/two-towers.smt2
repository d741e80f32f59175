; 2^(3^n) beats 3^(2^n) from n = 2 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 2))
(assert (<= (exp 2 (exp 3 n)) (exp 3 (exp 2 n))))
(check-sat)
