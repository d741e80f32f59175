; Written by expsmt-bench generate from:
; circle-regions: x(n) = 2*x(n-1) ; (n^4 - 2*n^3 + 11*n^2 + 14*n + 24)/24 ; wrong
; The solution fails at n = 5.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct
  (+ (* n n n n) (* (- 2) n n n) (* 11 n n) (* 14 n) 24)
  (* 2 (+ (* (- n 1) (- n 1) (- n 1) (- n 1)) (* (- 2) (- n 1) (- n 1) (- n 1)) (* 11 (- n 1) (- n 1)) (* 14 (- n 1)) 24))))
(check-sat)
