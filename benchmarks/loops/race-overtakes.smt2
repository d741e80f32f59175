; { x *= 3; y *= 2 }, from x = 1 and y = 10: x overtakes y.
; Witness: n = 6.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 1))
(assert (> (exp 3 n) (* 10 (exp 2 n))))
(check-sat)
