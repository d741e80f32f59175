; The shift by two fails just once.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct (exp 3 n) (* 9 (exp 3 (- n 2)))))
(check-sat)
