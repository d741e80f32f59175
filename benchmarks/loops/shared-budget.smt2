; x *= 2 runs n times, with n at most 100000 - 9000 k, and leaves x = 1 below 5000 k.
; Witness: n = 3, k = 11.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const k Int)
(assert (>= k 1))
(assert (>= n 1))
(assert (<= n (- 100000 (* 9000 k))))
(assert (>= (+ n (* 9000 k)) 99003))
(assert (< (exp 2 n) (* 5000 k)))
(check-sat)
