; while (x < 1000) x *= 2, from x = 3, ends after some n steps.
; Witness: n = 9, x = 1536.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x Int)
(assert (>= n 1))
(assert (= x (* 3 (exp 2 n))))
(assert (< (* 3 (exp 2 (- n 1))) 1000))
(assert (>= x 1000))
(check-sat)
