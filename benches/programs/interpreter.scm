; An interpreter for a small Scheme, which runs a sort.
(define (evaluate form scope)
  (cond ((symbol? form) (cdr (assq form scope)))
        ((not (pair? form)) form)
        (else
         (case (car form)
           ((quote) (cadr form))
           ((if) (evaluate (if (evaluate (cadr form) scope) (caddr form) (cadddr form)) scope))
           ((lambda)
            (lambda arguments
              (evaluate (caddr form) (append (map cons (cadr form) arguments) scope))))
           ((letrec)
            (let ((inner (append (map (lambda (binding) (cons (car binding) #f)) (cadr form)) scope)))
              (for-each (lambda (binding)
                          (set-cdr! (assq (car binding) inner) (evaluate (cadr binding) inner)))
                        (cadr form))
              (evaluate (caddr form) inner)))
           (else (apply (evaluate (car form) scope)
                        (map (lambda (operand) (evaluate operand scope)) (cdr form))))))))

(define primitives
  `((car . ,car) (cdr . ,cdr) (cons . ,cons) (null? . ,null?) (< . ,<) (- . ,-) (* . ,*)
    (modulo . ,modulo)))

(define program
  '(letrec ((insert (lambda (n items)
                      (if (null? items)
                          (cons n '())
                          (if (< n (car items))
                              (cons n items)
                              (cons (car items) (insert n (cdr items)))))))
            (sorted (lambda (count)
                      (if (< count 1)
                          '()
                          (insert (modulo (* count 7919) 1009) (sorted (- count 1)))))))
     (sorted 1200)))

(write (list-ref (evaluate program primitives) 600))
