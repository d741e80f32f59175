; Which power of 3 lies between 1000 and 3000?
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (< 1000 (exp 3 n) 3000))
(check-sat)
