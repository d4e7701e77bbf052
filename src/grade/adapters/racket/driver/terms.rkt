#lang racket/base

;; Finds how to run a program through an interpreter that has no parser: the program is the
;; expression that builds its syntax tree from the submission's own constructors.

(require racket/contract/base
         racket/list
         racket/match
         racket/port
         "forms.rkt"
         "guard.rkt"
         "loader.rkt"
         "runtime.rkt"
         "values.rkt")

(provide CONSTRUCTORS
         (contract-out
          [term-interpreter (-> submission? (-> symbol? (listof symbol?)) (-> string? any))]))

(define CONSTRUCTORS
  '(num voidC var arith letC seq fun call ref deref unref assign classC newC self disp getC setC
    bool if-e eq-e comp nul isnul pair-e fst snd let-e voidV))

(define SYNONYMS #hasheq((deref . unref) (unref . deref) (letC . let-e) (let-e . letC)))

(define OPERATORS (hasheq '+ + '- - '* * '/ / '< < '<= <= '> > '>= >=))

;; `names` gives the names to try for each part. The result takes a text to its value.
(define (term-interpreter submission names)
  (define calls
    (for*/list ([name (in-list (append (names 'run) (names 'evaluator)))]
                [call (in-value (call-of name (submission-functions submission) names))]
                #:when call)
      call))
  (when (null? calls)
    (raise-user-error (format "~a has no function that evaluates an expression, such as `~a`"
                              (submission-file submission)
                              (first (names 'evaluator)))))
  (define ((runner call quoted) text) (call (build-program text quoted)))
  (define (passes? probe call quoted) (gives-seven? (lambda () ((runner call quoted) probe))))
  (define call (or (findf (lambda (call) (passes? "(num 7)" call '())) calls) (first calls)))
  ;; Some courses hold an operator as a symbol, and others as Racket's own procedure.
  (define quoted
    (for/list ([(constructor probe) (in-hash OPERATOR-PROBES)]
               #:when (passes? probe call (list constructor)))
      constructor))
  (runner call quoted))

(define OPERATOR-PROBES
  #hasheq((arith . "(arith + (num 3) (num 4))")
          (comp . "(if-e (comp < (num 3) (num 4)) (num 7) (num 0))")))

;; A procedure of a tree that calls `name`, with each other argument chosen by its parameter's name.
(define (call-of name functions names)
  (define (start-of part)
    (define value (or (ormap offered (names part)) '()))
    (if (takes? value 0) (value) value))
  (define (argument parameter tree)
    (cond
      [(named? #px"(?i:env|amb)" parameter) (start-of 'environment)]
      [(named? #px"(?i:sto|heap|mem|^st?$)" parameter) (start-of 'store)]
      [(named? #px"(?i:^o$|obj|self|this)" parameter) (no-object)]
      [else tree]))
  (define function (assq name functions))
  (cond
    [(takes? (offered name) 1) (lambda (tree) ((offered name) tree))]
    [function
     (lambda (tree)
       (apply (offered name) (map (lambda (parameter) (argument parameter tree)) (rest function))))]
    [else #f]))

(define (no-object)
  (define make-void (or (offered 'voidV) (offered 'voidC)))
  (and (takes? make-void 0) (make-void)))

;; The program is never given to `eval`: that would be slow, and would run whatever it said.
(define (build-program text quoted)
  (define trees (make-hasheq))
  (for/last ([form (in-list (call-with-input-string text (lambda (in) (port->list read in))))])
    (match form
      [(list 'define name term)
       (hash-set! trees name (build term trees quoted))
       (hash-ref trees name)]
      [term (build term trees quoted)])))

(define (build term trees quoted)
  (define (part term) (build term trees quoted))
  (match term
    [(list (and name (or 'arith 'comp)) (or (list 'quote sign) sign) operands ...)
     (define operator (if (memq name quoted) sign (hash-ref OPERATORS sign sign)))
     (construct name (cons operator (map part operands)))]
    [(list 'quote datum) datum]
    [(list 'list items ...) (map part items)]
    [(list name parts ...) (construct name (map part parts))]
    ['null '()]
    [(? symbol?) (hash-ref trees term (lambda () (lack "~a" term)))]
    [literal literal]))

(define (construct name parts)
  (define constructor (or (offered name) (offered (hash-ref SYNONYMS name #f))))
  (if (takes? constructor (length parts)) (apply constructor parts) (lack "~a" name)))
