; The lowest bit survives truncation.
(set-logic ALL)
(set-info :status unsat)
(declare-const k Int)
(declare-const x Int)
(assert (> k 0))
(assert (distinct (mod (mod x (** 2 k)) 2) (mod x 2)))
(check-sat)
