; Written by expsmt-bench generate from:
; loan: x(n) = 1.5*x(n-1) - p ; (x(0) - 2*p)*1.5^n + 2*p ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const p Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (* 2 (exp 2 (- n 1)) (+ (* (+ x.0 (* (- 2) p)) (exp 3 n)) (* 2 (exp 2 n) p)))
  (* (exp 2 n) (+ (* 3 (+ (* (+ x.0 (* (- 2) p)) (exp 3 (- n 1))) (* 2 (exp 2 (- n 1)) p))) (* (- 2) (exp 2 (- n 1)) p)))))
(check-sat)
