; Written by expsmt-bench generate from:
; cubic-look-alike: x(n) = x(n-1) + 2^(n-1) ; (n^3 + 5*n + 6)/6 ; wrong
; The solution fails at n = 4.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct
  (+ (* n n n) (* 5 n) 6)
  (+ (* (- n 1) (- n 1) (- n 1)) (* 5 (- n 1)) (* 6 (exp 2 (- n 1))) 6)))
(check-sat)
