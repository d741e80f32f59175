; Written by expsmt-bench generate from:
; double-root: x(n) = 4*x(n-1) - 4*x(n-2) ; (x(0) + (x(1)/2 - x(0))*n)*2^n ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(declare-const x.1 Int)
(assert (>= n 2))
(assert (distinct
  (* (+ (* 2 x.0) (* (+ x.1 (* (- 2) x.0)) n)) (exp 2 n))
  (+ (* 4 (+ (* 2 x.0) (* (+ x.1 (* (- 2) x.0)) (- n 1))) (exp 2 (- n 1))) (* (- 4) (+ (* 2 x.0) (* (+ x.1 (* (- 2) x.0)) (- n 2))) (exp 2 (- n 2))))))
(check-sat)
