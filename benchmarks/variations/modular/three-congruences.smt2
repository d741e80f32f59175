; Three congruences fix the exponent only together.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (> n 0))
(assert (= (mod (exp 2 n) 101) 37))
(assert (= (mod (exp 3 n) 113) 28))
(assert (= (mod (exp 5 n) 103) 61))
(check-sat)
