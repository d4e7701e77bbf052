#lang racket/base

;; Tells a module's interpreter from its author's tests and read-eval loop. Those are never run:
;; besides failing or waiting for input, they could change the initial environment.

(require racket/list
         "forms.rkt")

(provide without-tests
         declaration?
         needed-names)

(define DECLARING
  (pregexp (string-append "^(define|sllgen:make-define|(#%)?(require|provide)|lazy-require|include)"
                          "|^(struct|serializable-struct|match-define|begin-for-syntax|module)$")))
(define SETTING-UP #px"^(init|inic|setup|set-up|reset|install|regist)")
(define TESTING #px"^(check|test|run|display|print|write|time|trace|module|eopl:pr)")

(define (without-tests forms)
  (define definers
    (for/list ([form (in-list forms)]
               #:when (named? #rx"^define-syntax" (head form))
               #:when (ormap (lambda (name) (named? DECLARING name)) (rest (symbols-in form))))
      (second (symbols-in form))))
  (filter-map (lambda (form)
                (if (memq (head form) definers)
                    (syntax-property form 'declaration #t)
                    (and (or (declaration? form) (setting-up? form)) form)))
              forms))

(define (declaration? form)
  (or (named? DECLARING (head form)) (eq? (syntax-property form 'declaration) #t)))

;; An expression on which the definitions may depend, such as one that fills a table.
(define (setting-up? form)
  (and (head form)
       (not (named? TESTING (head form)))
       (or (named? SETTING-UP (head form))
           (ormap (lambda (name) (named? #rx"!$" name)) (symbols-in form)))))

;; A table of the names that are `wanted` or that the module's functions lead to. A computed
;; definition of any other name holds a test, or its result.
(define (needed-names forms wanted)
  (define-values (computed others) (partition computed-part forms))
  (define needed (make-hasheq))
  (define (need! names)
    (for ([name (in-list names)])
      (hash-set! needed name #t)))
  (define (exporting? form) (named? #rx"provide" (head form)))
  (need! wanted)
  (let grow ([reached (filter-not exporting? others)] [waiting computed])
    (need! (append-map symbols-in reached))
    (define-values (next unreached)
      (partition (lambda (form) (hash-ref needed (defined-name form) #f)) waiting))
    (if (null? next) needed (grow next unreached))))
