; 2^j - 1 divides 2^(jk) - 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const j Int)
(declare-const k Int)
(assert (> j 0))
(assert (> k 0))
(assert (distinct (mod (- (** 2 (* j k)) 1) (- (** 2 j) 1)) 0))
(check-sat)
