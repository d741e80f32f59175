; x *= -2, from x = 1, falls below -20.
; Witness: n = 5.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 1))
(assert (< (exp (- 2) n) (- 20)))
(check-sat)
