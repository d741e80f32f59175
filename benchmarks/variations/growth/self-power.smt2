; n^n beats 3^n from n = 4 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 4))
(assert (<= (exp n n) (exp 3 n)))
(check-sat)
