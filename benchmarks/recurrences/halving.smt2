; Written by expsmt-bench generate from:
; halving: x(n) = x(n-1)/2 + 1 ; (x(0) - 2)*(1/2)^n + 2 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (* 2 (exp 2 (- n 1)) (+ x.0 (* 2 (exp 2 n)) (- 2)))
  (* (exp 2 n) (+ x.0 (* 2 (exp 2 (- n 1))) (* 2 (exp 2 (- n 1))) (- 2)))))
(check-sat)
