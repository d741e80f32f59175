; { x *= 2; i += 1000 }, from x = 1 and i = 0: x + i reaches 100000000.
; Witness: n = 27, s = 134244728.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const s Int)
(assert (>= n 1))
(assert (= s (+ (exp 2 n) (* 1000 n))))
(assert (>= s 100000000))
(check-sat)
