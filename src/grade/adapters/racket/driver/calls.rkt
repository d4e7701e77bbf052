#lang racket/base

;; Evaluates a request: constants, and calls of the submission's functions and constructors. It is
;; never given to `eval`, which would be slow and would run whatever it said.

(require "runtime.rkt")

(provide evaluate)

;; What a term may use besides the submission's own names.
(define BUILT-IN
  (hasheq 'list list 'cons cons 'null null '+ + '- - '* * '/ / '= = '< < '<= <= '> > '>= >=
          'quotient quotient 'remainder remainder 'modulo modulo 'max max 'min min 'void void))

(define (evaluate call)
  (define defined (make-hasheq))
  (define (lookup name)
    (hash-ref defined name (lambda () (hash-ref BUILT-IN name (lambda () (offered name))))))
  (let value-of ([term call])
    (cond
      [(symbol? term) (lookup term)]
      ;; The reader shares equal strings, which would hide `eq?` in place of `equal?`.
      [(string? term) (string-copy term)]
      [(not (pair? term)) term]
      [else
       (case (car term)
         [(quote) (cadr term)]
         [(#%begin) (for/last ([step (in-list (cdr term))]) (value-of step))]
         [(#%define)
          (hash-set! defined (cadr term) (value-of (caddr term)))
          (lookup (cadr term))]
         [(#%list) (map value-of (cdr term))]
         [(#%parse) (parse (offered (cadr term)) (value-of (caddr term)))]
         [(#%parsed) (with-known-tree (cadr term) (value-of (caddr term)))]
         [else
          (define operator
            (if (offered? (car term)) (offered (car term)) (lookup (car term))))
          (define operands (map value-of (cdr term)))
          (call-with-values (lambda () (apply operator operands))
                            (lambda all (if (null? all) (void) (car all))))])])))

;; Words any complaint of a parser as SLLGEN does, so that it is not taken for the program's error.
(define (parse parser text)
  (define (refuse fault)
    (error 'parsing "~a" (regexp-replace #rx"^parsing: " (exn-message fault) "")))
  (with-handlers ([exn:fail? refuse])
    (parser text)))
