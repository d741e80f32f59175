; x *= 2, from an odd x, reaches 320.
; Witness: n = 6, k = 2.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const k Int)
(assert (>= n 1))
(assert (= (* (+ (* 2 k) 1) (exp 2 n)) 320))
(check-sat)
