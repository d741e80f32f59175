; The geometric series in closed form, with div.
(set-logic ALL)
(set-info :status unsat)
(declare-const r Int)
(declare-const n Int)
(assert (> r 1))
(assert (>= n 0))
(assert (distinct (div (- (exp r (+ n 1)) 1) (- r 1)) (+ (exp r n) (div (- (exp r n) 1) (- r 1)))))
(check-sat)
