; double(i, n) = 2^(n - i) for i <= n.
(set-info :status unsat)
(define-fun-rec double ((i Int) (n Int)) Int
  (ite (>= i n) 1 (* 2 (double (+ i 1) n))))
(declare-const i Int) (declare-const j Int) (declare-const n Int)
(assert (and (<= i j n) (distinct (double i n) (* (double i j) (double j n)))))
(check-sat)
