; A large number is a perfect power.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x Int)
(assert (> n 1))
(assert (= (exp x n) 4371219837658380601508594259852871941768823))
(check-sat)
