; The recursive definition of exp, for solvers that do not know it.
(declare-fun exp (Int Int) Int)
(assert (forall ((x Int)) (= (exp x 0) 1)))
(assert (forall ((x Int) (y Int)) (=> (> y 0) (= (exp x y) (* x (exp x (- y 1)))))))
(assert (forall ((x Int) (y Int)) (=> (< y 0) (= (exp x y) (* x (exp x (+ y 1)))))))
