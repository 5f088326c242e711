; Records: a search tree that changes in place.
(define-record-type node (make-node key left right) node?
  (key key set-key!) (left left set-left!) (right right set-right!))

(define (insert! tree n)
  (cond ((not (node? tree)) (make-node n #f #f))
        ((< n (key tree)) (set-left! tree (insert! (left tree) n)) tree)
        (else (set-right! tree (insert! (right tree) n)) tree)))

(define (height tree)
  (if tree (+ 1 (max (height (left tree)) (height (right tree)))) 0))

(define (grow seed)
  (do ((i 0 (+ i 1)) (n seed (modulo (* n 75) 65537)) (tree #f (insert! tree n))) ((= i 5000) tree)))

(write (do ((seed 1 (+ seed 1)) (total 0 (+ total (height (grow seed))))) ((> seed 60) total)))
