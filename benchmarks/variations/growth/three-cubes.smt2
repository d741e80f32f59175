; 3^n + 4^n + 5^n = 6^n only at n = 3.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (distinct n 3))
(assert (>= n 0))
(assert (= (+ (** 3 n) (** 4 n) (** 5 n)) (** 6 n)))
(check-sat)
