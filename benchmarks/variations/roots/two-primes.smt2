; A product of two large powers.
(set-logic ALL)
(set-info :status sat)
(declare-const a Int)
(declare-const b Int)
(assert (>= a 0))
(assert (>= b 0))
(assert (= (* (exp 2 a) (exp 3 b)) 1437659997167803170816))
(check-sat)
