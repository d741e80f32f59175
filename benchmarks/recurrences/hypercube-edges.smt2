; Written by expsmt-bench generate from:
; hypercube-edges: x(n) = 2*x(n-1) + 2^(n-1) ; x(0)*2^n + n*2^(n-1) ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (* 2 (+ (* x.0 (exp 2 n)) (* n (exp 2 (- n 1)))))
  (+ (* 2 (+ (* 2 x.0 (exp 2 (- n 1))) (* (- n 1) (exp 2 (- n 1))))) (* 2 (exp 2 (- n 1))))))
(check-sat)
