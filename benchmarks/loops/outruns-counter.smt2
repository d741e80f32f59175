; { x *= a; i += a }, from x = 1 and i = 0: x stays ahead of i.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const a Int)
(assert (> a 2))
(assert (> n 2))
(assert (<= (exp a n) (* a n)))
(check-sat)
