; The sum of powers of 3 in closed form, with div.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (distinct (div (- (exp 3 (+ n 1)) 1) 2) (+ 1 (* 3 (div (- (exp 3 n) 1) 2)))))
(check-sat)
