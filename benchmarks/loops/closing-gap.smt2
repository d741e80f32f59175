; while (x < y) { x *= 2; y -= 3 }, from x = 1 and y = 5000000, ends.
; Witness: n = 23, x = 8388608, y = 4999931.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x Int)
(declare-const y Int)
(assert (>= n 1))
(assert (= x (exp 2 n)))
(assert (= y (- 5000000 (* 3 n))))
(assert (>= x y))
(check-sat)
