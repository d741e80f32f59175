; 4^n mod 3 is 1.
(set-info :status unsat)
(declare-fun quot (Int Int) Int) (declare-fun rest (Int Int) Int)
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (= x (+ (* y (quot x y)) (rest x y))))))
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (< (abs (rest x y)) (abs y)))))
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (ite (>= x 0) (>= (rest x y) 0) (<= (rest x y) 0)))))
(declare-const n Int)
(assert (and (>= n 0) (distinct (rest (** 4 n) 3) 1)))
(check-sat)
