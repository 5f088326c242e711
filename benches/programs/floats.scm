; Loops over doubles: counts the points of a grid that lie in the Mandelbrot set.
(define (stays x y zx zy steps)
  (cond ((= steps 0) 1)
        ((> (+ (* zx zx) (* zy zy)) 4.0) 0)
        (else (stays x y
                     (+ (- (* zx zx) (* zy zy)) x)
                     (+ (* 2.0 (* zx zy)) y)
                     (- steps 1)))))

(define (row x y count)
  (if (> x 1.0) count (row (+ x 0.004) y (+ count (stays x y 0.0 0.0 100)))))

(define (grid y count)
  (if (> y 1.0) count (grid (+ y 0.004) (row -2.0 y count))))

(write (grid -1.0 0))
