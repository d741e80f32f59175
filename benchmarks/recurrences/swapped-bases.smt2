; Written by expsmt-bench generate from:
; swapped-bases: x(n) = 3*x(n-1) + 2^n ; (x(0) + 2)*2^n - 3^(n+1) ; wrong
; The solution fails at n = 1, x.0 = 2.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (+ (* (+ x.0 2) (exp 2 n)) (- (exp 3 (+ n 1))))
  (+ (* 3 (+ (* (+ x.0 2) (exp 2 (- n 1))) (- (exp 3 n)))) (exp 2 n))))
(check-sat)
