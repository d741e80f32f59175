; n = 317: 100489 has six digits.
(set-info :status sat)
(define-fun-rec digits ((n Int)) Int
  (ite (< n 10) 1 (+ 1 (digits (div n 10)))))
(declare-const n Int)
(assert (and (> n 0) (= (digits n) 3) (= (digits (* n n)) 6)))
(check-sat)
