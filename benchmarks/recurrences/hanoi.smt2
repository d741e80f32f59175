; Written by expsmt-bench generate from:
; hanoi: x(n) = 2*x(n-1) + 1 ; (x(0) + 1)*2^n - 1 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (- (* (+ x.0 1) (exp 2 n)) 1)
  (+ (* 2 (- (* (+ x.0 1) (exp 2 (- n 1))) 1)) 1)))
(check-sat)
