; Each law has a name, variables, conditions and a conclusion. (exp b n) is b^|n|.

(antisymmetry ((x Real) (y Real)) (and (<= x y) (<= y x)) (= x y))
(zero-product ((x Real) (y Real)) (and (= (* x y) 0) (distinct x 0)) (= y 0))
(fraction ((x Real) (y Real)) (distinct y 0) (= (* y (/ x y)) x))
(floor ((x Real)) true (and (<= (to_int x) x) (< x (+ (to_int x) 1))))

(division ((a Int) (d Int)) (> d 0)
  (and (= (mod a d) (- a (* d (div a d)))) (<= (* d (div a d)) a) (< a (* d (+ (div a d) 1)))))
(quotient ((a Int) (d Int) (q Int)) (and (<= (* d q) a) (< a (* d (+ q 1)))) (= (div a d) q))
(negated-divisor ((a Int) (d Int)) (distinct d 0)
  (and (= (div a d) (- (div a (- d)))) (= (mod a d) (mod a (- d)))))

(negated-exponent ((b Int) (n Int)) true (= (exp b n) (exp b (- n))))
(sum-of-exponents ((b Int) (m Int) (n Int)) (and (>= m 0) (>= n 0))
  (= (exp b (+ m n)) (* (exp b m) (exp b n))))
(product-of-exponents ((b Int) (m Int) (n Int)) true (= (exp b (* m n)) (exp (exp b m) n)))
(product-of-bases ((a Int) (b Int) (n Int)) true (= (exp (* a b) n) (* (exp a n) (exp b n))))
(order-of-exponents ((b Int) (m Int) (n Int)) (and (>= b 1) (<= 0 m n)) (<= 1 (exp b m) (exp b n)))
(order-of-bases ((a Int) (b Int) (n Int)) (<= 0 a b) (<= 0 (exp a n) (exp b n)))
(bernoulli ((b Int) (m Int) (n Int)) (and (>= b 1) (>= m 0))
  (>= (exp b n) (* (exp b m) (+ 1 (* (- b 1) (- n m))))))
(congruent-bases ((a Int) (c Int) (d Int) (n Int)) true
  (= (exp (+ a (* c d)) n) (+ (exp a n) (* d (div (- (exp (+ a (* c d)) n) (exp a n)) d)))))
(euclid ((b Int) (n Int) (x Int) (y Int) (u Int) (v Int) (w Int))
  (and (= (+ (* u x) (* v b)) 1) (= (* x y) (* w (exp b n))))
  (= y (* (exp b n) (div y (exp b n)))))

(logarithm ((n Int)) (> n 0)
  (and (>= (int.log2 n) 0) (<= (exp 2 (int.log2 n)) n) (< n (* 2 (exp 2 (int.log2 n))))))
(no-logarithm ((n Int)) (<= n 0) (= (int.log2 n) 0))
