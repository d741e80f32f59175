; Written by expsmt-bench generate from:
; alternating: x(n) = 4 - x(n-1) ; (x(0) - 2)*(-1)^n + 2 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (+ (* (- x.0 2) (exp (- 1) n)) 2)
  (+ (- (* (- x.0 2) (exp (- 1) (- n 1)))) 2)))
(check-sat)
