; { y *= 3; m-- }, from y = 1 and m = 1000000: y passes m.
; Witness: n = 13, m = 999987, y = 1594323.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const m Int)
(declare-const y Int)
(assert (>= n 1))
(assert (>= m 0))
(assert (= (+ m n) 1000000))
(assert (= y (exp 3 n)))
(assert (> y m))
(check-sat)
