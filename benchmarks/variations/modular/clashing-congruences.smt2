; One congruence needs an even exponent, the other an odd one.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (= (mod (exp 2 n) 1019) 4))
(assert (= (mod (exp 3 n) 1013) 27))
(check-sat)
