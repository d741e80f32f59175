; Every base from 2 on beats the square.
(set-logic ALL)
(set-info :status unsat)
(declare-const b Int)
(declare-const n Int)
(assert (>= b 2))
(assert (>= n 5))
(assert (<= (exp b n) (* n n)))
(check-sat)
