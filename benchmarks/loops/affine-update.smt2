; { x = 3*x + 2; i++ }, from a small x, ends between 700 and 800.
; Witness: n = 6, x = 0, y = 728.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x Int)
(declare-const y Int)
(assert (>= n 1))
(assert (<= 0 x 2))
(assert (= y (- (* (+ x 1) (exp 3 n)) 1)))
(assert (< 700 y 800))
(check-sat)
