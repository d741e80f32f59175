; 1897 divides 2903^n - 803^n - 464^n + 261^n.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct (mod (+ (exp 2903 n) (- (exp 803 n)) (- (exp 464 n)) (exp 261 n)) 1897) 0))
(check-sat)
