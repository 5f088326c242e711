; Short-lived trees of vectors, beside one that lives throughout.
(define (tree depth)
  (and (> depth 0) (vector (tree (- depth 1)) (tree (- depth 1)) depth 0)))

(define (size tree)
  (if tree (+ 1 (size (vector-ref tree 0)) (size (vector-ref tree 1))) 0))

(define old (tree 18))

(write (do ((i 0 (+ i 1)) (total 0 (+ total (size (tree (+ 8 (modulo i 9)))))))
           ((= i 270) (+ total (size old)))))
