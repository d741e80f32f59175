; A tower far too large to write down has a given remainder.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (> n 60))
(assert (= (mod (exp 3 (exp 2 n)) 1019) 113))
(check-sat)
