; Written by expsmt-bench generate from:
; squares: x(n) = x(n-1) + n^2 ; x(0) + n*(n+1)*(2*n+1)/6 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (+ (* 6 x.0) (* n (+ n 1) (+ (* 2 n) 1)))
  (+ (* 6 x.0) (* (- n 1) n (+ (* 2 (- n 1)) 1)) (* 6 n n))))
(check-sat)
