; The last six digits of a power of 3.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (> n 0))
(assert (= (mod (exp 3 n) 1000000) 891203))
(check-sat)
