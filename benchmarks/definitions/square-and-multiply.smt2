; fast(a, b, n) = a * b^n, by strong induction on n.
(set-info :status unsat)
(define-fun-rec fast ((a Int) (b Int) (n Int)) Int
  (ite (<= n 0) a (fast (ite (= (mod n 2) 1) (* a b) a) (* b b) (div n 2))))
(declare-const b Int) (declare-const m Int) (declare-const n Int)
(assert (and (>= m 0) (>= n 0) (distinct (fast (fast 1 b m) b n) (fast 1 b (+ m n)))))
(check-sat)
