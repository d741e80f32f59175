; 2^(k-1) + 1 squares to 1 modulo 2^k.
(set-logic ALL)
(set-info :status unsat)
(declare-const k Int)
(declare-const x Int)
(assert (> k 2))
(assert (= x (+ (** 2 (- k 1)) 1)))
(assert (distinct (mod (* x x) (** 2 k)) 1))
(check-sat)
