; n = 7: 3^7 = 2187.
(set-info :status sat)
(define-fun-rec fast ((a Int) (b Int) (n Int)) Int
  (ite (<= n 0) a (fast (ite (= (mod n 2) 1) (* a b) a) (* b b) (div n 2))))
(declare-const n Int)
(assert (< 2000 (fast 1 3 n) 3000))
(check-sat)
