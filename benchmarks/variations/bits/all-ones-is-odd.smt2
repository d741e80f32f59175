; 2^k - 1 is odd.
(set-logic ALL)
(set-info :status unsat)
(declare-const k Int)
(declare-const x Int)
(assert (> k 0))
(assert (= (- (exp 2 k) 1) (* 2 x)))
(check-sat)
