; Written by expsmt-bench generate from:
; missing-factor: x(n) = 2*x(n-1) + 2^n ; (x(0) + 1)*2^n ; wrong
; The solution fails at n = 1, x.0 = 2.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct (* (+ x.0 1) (exp 2 n)) (+ (* 2 (+ x.0 1) (exp 2 (- n 1))) (exp 2 n))))
(check-sat)
