; (2xy)^n splits into three powers.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(declare-const n Int)
(assert (distinct (exp (* 2 x y) n) (* (exp x n) (exp 2 n) (exp y n))))
(check-sat)
