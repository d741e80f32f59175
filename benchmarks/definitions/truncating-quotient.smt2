; n = 5: -32 / 5 is cut to -6.
(set-info :status sat)
(declare-fun quot (Int Int) Int) (declare-fun rest (Int Int) Int)
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (= x (+ (* y (quot x y)) (rest x y))))))
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (< (abs (rest x y)) (abs y)))))
(assert (forall ((x Int) (y Int)) (=> (distinct y 0) (ite (>= x 0) (>= (rest x y) 0) (<= (rest x y) 0)))))
(declare-const n Int)
(assert (and (>= n 0) (= (quot (- (** 2 n)) 5) (- 6))))
(check-sat)
