(define-fun exp ((b Int) (e Int)) Int (** b (abs e)))
