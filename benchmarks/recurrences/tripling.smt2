; Written by expsmt-bench generate from:
; tripling: x(n) = 3*x(n-1) + 2 ; (x(0) + 1)*3^n - 1 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (- (* (+ x.0 1) (exp 3 n)) 1)
  (+ (* 3 (- (* (+ x.0 1) (exp 3 (- n 1))) 1)) 2)))
(check-sat)
