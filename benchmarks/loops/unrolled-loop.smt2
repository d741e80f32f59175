; Three steps of x *= a multiply x by the cube of a.
(set-logic ALL)
(set-info :status unsat)
(declare-const a Int)
(assert (distinct (exp a 3) (* a a a)))
(check-sat)
