#lang racket/base

;; What the loader adds to a submission's modules, and the tables that those additions fill.

(require (for-syntax racket/base)
         racket/contract/base
         "guard.rkt")

(provide tolerate
         offer
         offer-as
         (contract-out [offered (-> (or/c symbol? #f) any/c)]
                       [forget-submission! (-> void?)]
                       [note! (-> string? any/c ... void?)]
                       [notes (-> (listof string?))]))

(define SECONDS-FOR-A-DEFINITION 1)

(define definitions (make-hasheq))
(define failed-places (make-hash))
(define noted '())

(define (forget-submission!)
  (hash-clear! definitions)
  (hash-clear! failed-places)
  (set! noted '()))

(define (note! template . values)
  (set! noted (cons (apply format template values) noted)))

(define (notes)
  (reverse noted))

;; The value of a top-level form, or #f if it fails. One that failed once is not tried again.
(define-syntax-rule (tolerate place expression)
  (call-tolerantly place (lambda () expression)))

(define (call-tolerantly place thunk)
  (define outcome
    (and (not (hash-ref failed-places place #f)) (run-guarded SECONDS-FOR-A-DEFINITION thunk)))
  (cond
    [(finished? outcome) (finished-value outcome)]
    [else
     (when outcome
       (hash-set! failed-places place #t)
       (note! "~a was skipped: ~a" place (describe outcome)))
     #f]))

;; The value that the submission gives to a name, or #f.
(define (offered name)
  (hash-ref definitions name #f))

(define (record! names values)
  (for-each (lambda (name value) (hash-set! definitions name value)) names values))

(define-syntax-rule (offer-as name expression)
  (hash-set! definitions 'name expression))

;; Makes known those of the names that the module defines, whether it exports them or not.
(define-syntax-rule (offer name ...)
  (#%expression (offer-now name ...)))

;; Expressions are expanded last, when all of a module's definitions are known.
(define-syntax (offer-now form)
  (define (own? name)
    (define binding (identifier-binding name))
    (and (pair? binding)
         (let-values ([(path _base) (module-path-index-split (car binding))]) (not path))))
  (define (value? name)
    (with-handlers ([exn:fail? (lambda (_) #f)])
      (local-expand name 'expression '())))
  (with-syntax ([(name ...) (filter value? (filter own? (cdr (syntax->list form))))])
    #'(record! '(name ...) (list name ...))))
