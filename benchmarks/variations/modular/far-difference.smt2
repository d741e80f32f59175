; A difference of two large powers.
(set-logic ALL)
(set-info :status sat)
(declare-const x Int)
(declare-const y Int)
(assert (>= x 0))
(assert (>= y 0))
(assert (= (- (exp 2 x) (exp 3 y)) 1096024843375))
(check-sat)
