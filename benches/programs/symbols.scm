; Symbols and association lists: negating a formula, and negating it back.
(define duals '((and . or) (or . and) (all . some) (some . all) (true . false) (false . true)))

(define (negate term)
  (cond ((symbol? term) (cond ((assq term duals) => cdr) (else (list 'not term))))
        ((eq? (car term) 'not) (cadr term))
        (else (cons (cdr (assq (car term) duals)) (map negate (cdr term))))))

(define term '(and (or p (not q) true) (all (some r s) (not t)) (or false (and u v (not w)))))

(write (do ((i 0 (+ i 1)) (same 0 (if (equal? (negate (negate term)) term) (+ same 1) same)))
           ((= i 150000) same)))
