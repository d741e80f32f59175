; Written by expsmt-bench generate from:
; roots-1-and-2: x(n) = 3*x(n-1) - 2*x(n-2) ; 2*x(0) - x(1) + (x(1) - x(0))*2^n ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(declare-const x.1 Int)
(assert (>= n 2))
(assert (distinct
  (+ (* 2 x.0) (- x.1) (* (+ x.1 (- x.0)) (exp 2 n)))
  (+ (* 3 (+ (* 2 x.0) (- x.1) (* (+ x.1 (- x.0)) (exp 2 (- n 1))))) (* (- 2) (+ (* 2 x.0) (- x.1) (* (+ x.1 (- x.0)) (exp 2 (- n 2))))))))
(check-sat)
