(define (parts z) (list (real-part z) (imag-part z)))

(for-each (lambda (z) (write (parts z)) (newline))
          (list (sqrt -1) (sqrt -4/9) (* +i +i) (/ 1+2i 3-4i) (expt 1+i 8) (magnitude 3+4i) 1@0 1+0i
                (sqrt -3+4i) (exact 1.5+2.0i) (- 1/2+i) (make-polar 2 0) (angle 1)))
(write (list (real? 1+2i) (= 1+2i 1.0+2.0i) 1/2-3i 1e21 1e-7 1.5e300 (exp 0)))
(newline)
